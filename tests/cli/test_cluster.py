import os
import shutil
import signal
from pathlib import Path

import h5py
import pytest

from helpers import PROGRAM, ROOT, SMALL, execute, refusal, run, sweep
from sweeps import MEDIUM, MPI, SLOWLY, SWEEP, assert_honest, contents, start, wait_for_progress

EXACT = """
section = { shape = "lipped_zed", eta = [0.3, 0.4, 0.5], gamma = 90, lip_ratio = [0, 0.1] }
member.alpha = { from = 0.5, to = 50, count = 701 }
load.bending = "top"
analysis.method = "exact"
"""


def shards(config, count, prefix="part"):
    return [sweep(config, f"--shard={i}/{count}", output=f"{prefix}{i}.h5") for i in range(count)]


@pytest.mark.parametrize(
    "config", [MEDIUM, EXACT, SMALL + "[output]\ncompress = true"], ids=range(3)
)
def test_the_data_does_not_depend_on_how_the_work_is_divided(config):
    expected = contents(sweep(config, "--threads=1"))
    for options in (["--threads=5"], ["--tile=1"], ["--tile=30001", "--threads=3"]):
        assert contents(sweep(config, "--force", *options)) == expected
    for count in (1, 7):
        run("merge", *reversed(shards(config, count, f"of{count}_")), "-o", "out.h5", "--force")
        assert contents("out.h5") == expected
    done = execute("mpirun", "-n", "3", PROGRAM, *SWEEP, "--force", env=MPI)
    assert done.stderr.count("3 ranks") == 1
    assert contents("out.h5") == expected
    assert "Verified" in run("info", "--verify", "out.h5").stdout


def test_merge_refuses_a_bad_set_of_shards_by_name():
    a, b, c = shards(SMALL, 3)
    foreign = shards(SMALL.replace("[20, 50]", "[20, 60]"), 3, "other")[1]
    of_two = shards(SMALL, 2, "half")[1]
    for name in ("copy.h5", "damaged.h5", "unfinished.h5"):
        shutil.copy(b, name)
    with h5py.File("damaged.h5", "r+") as damaged, h5py.File("unfinished.h5", "r+") as unfinished:
        damaged["k"][3] = 1
        unfinished.attrs.modify("complete", 0)
    for files, expected in [
        ([a, c], "missing shards: 1/3"),
        ([a, b, "copy.h5", c], "copy.h5: shard 1/3 is repeated"),
        ([foreign, a, c], "other1.h5: this is from another sweep than part0.h5: gamma is [20, 60]"),
        ([a, of_two, c], "half1.h5: this is from another sweep"),
        ([a, "damaged.h5", c], "damaged.h5: its data is damaged"),
        ([a, "unfinished.h5", c], "unfinished.h5: shard 1/3 is unfinished"),
        ([sweep(SMALL, output="whole.h5")], "whole.h5: this is not a shard"),
    ]:
        assert expected in refusal("merge", *files, "-o", "out.h5")
        assert not list(Path().glob("*out.h5*"))
    assert "count from 0" in refusal(*SWEEP, "--shard=3/3")
    assert "like 0/4" in refusal(*SWEEP, "--shard=3")
    assert "66 shards at most" in refusal(*SWEEP, "--shard=3/100")


@pytest.mark.parametrize("rank", [0, 2])
def test_a_sweep_resumes_after_a_rank_is_killed(rank):
    config = MEDIUM.replace("301", "901")
    expected = contents(sweep(config, "--backend=cpu", "--simd=scalar", output="whole.h5"))
    with start(*SWEEP, *SLOWLY, launcher=("mpirun", "-n", "3"), env=MPI) as job:
        wait_for_progress(job)
        for pid in Path(f"/proc/{job.pid}/task/{job.pid}/children").read_text().split():
            if f"OMPI_COMM_WORLD_RANK={rank}\0" in Path(f"/proc/{pid}/environ").read_text():
                os.kill(int(pid), signal.SIGKILL)
        job.communicate()
    assert job.returncode != 0
    assert not assert_honest("out.h5", "whole.h5").all()
    execute("mpirun", "-n", "2", PROGRAM, *SWEEP, *SLOWLY, env=MPI)
    assert contents("out.h5") == expected


def test_bad_input_under_mpi_is_reported_once():
    Path("config.toml").write_text(SMALL.replace("gamma", "gama"))
    done = execute("mpirun", "-n", "3", PROGRAM, *SWEEP, env=MPI, status=2)
    assert done.stderr.count("Did you mean") == 1


def test_the_slurm_scripts_give_the_same_result():
    expected = contents(sweep(SMALL))
    job = {**MPI, "BUCKLEMAP": str(PROGRAM), "SLURM_ARRAY_TASK_COUNT": "2"}
    for task in "01":
        task_job = {**job, "SLURM_ARRAY_TASK_ID": task}
        execute("bash", ROOT / "scripts/shards.slurm", "config.toml", "array.h5", env=task_job)
    run("merge", *Path().glob("array.shard*.h5"), "-o", "array.h5")
    execute("bash", ROOT / "scripts/mpi.slurm", "config.toml", "ranks.h5", env=job)
    assert contents("array.h5") == contents("ranks.h5") == expected


def test_resubmitted_slurm_jobs_leave_what_is_finished_and_do_the_rest():
    expected = contents(sweep(SMALL))
    job = {**MPI, "BUCKLEMAP": str(PROGRAM), "SLURM_ARRAY_TASK_COUNT": "2"}

    def submit(script, task="0", **options):
        words = ("bash", ROOT / "scripts" / script, "config.toml", "array.h5")
        return execute(*words, env={**job, "SLURM_ARRAY_TASK_ID": task}, **options).stderr

    submit("shards.slurm")
    written = os.stat("array.shard0.h5").st_mtime_ns
    assert "finished already" in submit("shards.slurm")
    submit("shards.slurm", "1")
    assert os.stat("array.shard0.h5").st_mtime_ns == written
    run("merge", *Path().glob("array.shard*.h5"), "-o", "array.h5")
    assert "finished already" in submit("mpi.slurm")
    assert contents("array.h5") == expected

    with h5py.File("array.shard1.h5", "r+") as damaged:
        damaged["k"][3] = 1
    assert "damaged" in submit("shards.slurm", "1", status=2)
    Path("config.toml").write_text(SMALL.replace("50]", "60]"))
    assert "a finished sweep of another config" in submit("shards.slurm", status=2)


def farm(*tasks, **options):
    """One launcher, and for each task its ranks, its folder and its arguments."""
    words = []
    for ranks, folder, *arguments in tasks:
        words += [":", "-n", ranks, "-wdir", Path(folder).resolve(), PROGRAM, *arguments]
    return execute("mpirun", *words[1:], env=MPI, **options).stderr


def test_separate_sweeps_under_one_launcher_run_apart():
    other = SMALL.replace("50]", "60]")
    expected = [contents(sweep(config, "--force")) for config in (SMALL, other, other)]
    for folder, config in [("a", SMALL), ("b", other)]:
        Path(folder).mkdir()
        Path(folder, "config.toml").write_text(config)
    report = farm((1, "a", *SWEEP), (2, "b", *SWEEP), (1, "b", *SWEEP[:-1], "twin.h5"))
    assert [contents(path) for path in ("a/out.h5", "b/out.h5", "b/twin.h5")] == expected
    assert (report.count("Wrote"), report.count("2 ranks")) == (3, 1)

    report = farm(
        (1, "a", *SWEEP, "--force"), (1, "b", "sweep", "lost.toml", "-o", "x.h5"), status=2
    )
    assert "lost.toml: there is no readable file" in report


def test_a_rank_without_the_disk_works_for_the_one_with_it():
    expected = contents(sweep(SMALL))
    Path("elsewhere").mkdir()
    report = farm((2, "elsewhere", *SWEEP, "--force"), (1, ".", *SWEEP, "--force"))
    assert "3 ranks" in report
    assert report.count("cannot read its config") == 1
    assert contents("out.h5") == expected


def test_a_farm_may_run_any_number_of_sweeps_on_each_rank_without_mpi():
    expected = contents(sweep(SMALL))
    each = f"for i in $(seq 0 $OMPI_COMM_WORLD_RANK); do '{PROGRAM}' sweep config.toml --no-mpi"
    execute(
        "mpirun", "-n", "2", "sh", "-ec", each + " -o r$OMPI_COMM_WORLD_RANK$i.h5; done", env=MPI
    )
    assert [contents(path) for path in ("r00.h5", "r10.h5", "r11.h5")] == [expected] * 3
