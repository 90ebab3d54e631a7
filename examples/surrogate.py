"""Trains a small network on sampled channels, and maps its error with the unsafe side apart.

Needs scikit-learn:  pip install scikit-learn
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from sklearn.neural_network import MLPRegressor

import bucklemap

CONFIG = Path(__file__).resolve().parents[1] / "configs" / "training_data.toml"
FEATURES = ["alpha", "eta", "gamma"]
EPOCHS = 60

Array = NDArray[np.float64]


def scaled(features: Array) -> Array:
    """Buckling goes by powers, so the network sees logarithms, centred near zero."""
    return np.asarray(np.log(features / [7, 0.6, 60]))


def train(samples: Path) -> MLPRegressor:
    network = MLPRegressor(
        hidden_layer_sizes=(48, 48, 48), alpha=1e-6, learning_rate_init=0.002, random_state=0
    )
    for epoch in range(EPOCHS):
        for features, k in bucklemap.batches(samples, FEATURES, "k", split="train", shuffle=epoch):
            # Larger steps at first and quieter ones at the end, by the size of the mini-batch.
            network.batch_size = min(len(k), 128 if epoch < 0.7 * EPOCHS else 2048)
            network.partial_fit(scaled(features), np.log(k))
    return network


def report(network: MLPRegressor, samples: Path) -> None:
    test = bucklemap.batches(samples, FEATURES, ["k", "origin"], split="test", batch_size=10**6)
    features, targets = next(test)
    error = 100 * (np.exp(network.predict(scaled(features))) / targets[:, 0] - 1)
    for code, name in enumerate(["design", "near limits"]):
        part = error[targets[:, 1] == code]
        print(
            f"{name}: mean error {np.abs(part).mean():.1f}%, "
            f"worst unsafe {part.max():.1f}%, worst safe {-part.min():.1f}%"
        )


def plot(network: MLPRegressor) -> Figure:
    alpha, eta = np.meshgrid(np.geomspace(0.5, 100, 400), np.linspace(0.05, 2, 300))
    exact = bucklemap.solve(alpha=alpha, eta=eta, gamma=50)
    features = np.column_stack([alpha.ravel(), eta.ravel(), np.full(alpha.size, 50)])
    error = 100 * (np.exp(network.predict(scaled(features))).reshape(alpha.shape) / exact.k - 1)

    figure = Figure(figsize=(9, 3.8), layout="constrained")
    sides = [
        (error, "Reds", "Unsafe: the network's k is too high"),
        (-error, "Blues", "Safe: too low"),
    ]
    for ax, (side, colours, title) in zip(figure.subplots(1, 2, sharey=True), sides, strict=True):
        filled = ax.contourf(alpha, eta, side, [0.5, 1, 2, 4, 8], cmap=colours, extend="max")
        for mode in np.unique(exact.mode):
            ax.contour(alpha, eta, exact.mode == mode, [0.5], colors="black", linewidths=0.6)
        ax.set(xscale="log", xlabel=r"$\alpha$", title=title)
        figure.colorbar(filled, ax=ax, label=r"error at $\gamma$ = 50, %")
    figure.axes[0].set_ylabel(r"$\eta$")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chart", type=Path, nargs="?", default=Path("surrogate.png"))
    chart = parser.parse_args().chart
    if chart.exists():
        parser.error(f"{chart} exists. Choose another name.")
    with tempfile.TemporaryDirectory() as folder:
        samples = Path(folder, "samples.h5")
        bucklemap.sweep(CONFIG, samples).close()
        network = train(samples)
        report(network, samples)
    plot(network).savefig(chart, dpi=130)
    print(f"Chart: {chart}")


if __name__ == "__main__":
    main()
