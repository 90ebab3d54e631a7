// Calls to the engine, and the page's mark that some are under way.

export async function post(name, body, type = "application/json") {
  const response = await fetch(`api/${name}`, {
    method: "POST",
    headers: { "Content-Type": type },
    body,
  }).catch(() => {
    throw new Error("The explorer has stopped. Start it again, and reload this page.");
  });
  if (response.ok) return response;
  const tooLarge = response.status === 413 && "This is too large for the explorer.";
  const answer = await response.json().catch(() => ({}));
  throw new Error(tooLarge || answer.error || response.statusText);
}

export const call = async (name, parameters = {}) =>
  (await post(name, JSON.stringify(parameters))).json();

let jobs = 0;

export async function whileBusy(work) {
  document.body.ariaBusy = ++jobs > 0;
  try {
    await work();
  } finally {
    document.body.ariaBusy = --jobs > 0;
  }
}

/** Runs `work` one at a time. However often it is asked for meanwhile, it runs once more. */
export function latest(work) {
  let isRunning = false;
  let isWanted = false;
  return () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    whileBusy(async () => {
      try {
        while (isWanted) {
          isWanted = false;
          await work();
        }
      } finally {
        isRunning = false;
      }
    });
  };
}
