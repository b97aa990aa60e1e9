"""What comes out: columns, errors and warnings; and how a call is stopped."""
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas
import pytest

import glint


def program(line):
    return subprocess.run(["glint", *line.split()], capture_output=True, text=True)


def test_version():
    assert program("--version").stdout.split()[1] == glint.__version__


def test_columns_have_the_bits_of_the_programs_file():
    program("run kepler -m gauss16 --step 0.1 --until 100 -p e=0.3 -o orbit.npy")
    orbit = glint.run("kepler", method="gauss16", step=0.1, until=100, param={"e": 0.3})
    assert pandas.DataFrame(dict(orbit)).to_numpy().tobytes() == np.load("orbit.npy").tobytes()
    assert orbit.summary["invariants"]["H"]["max_error"] < 1e-13
    assert "1001 rows of t, p1" in repr(orbit) and "nothing" not in orbit


def test_an_ensemble_is_the_programs():
    program("ensemble kepler --sweep e=0:0.5:5 --until 1 -o orbits.csv")
    orbits = glint.ensemble("kepler", sweep={"e": (0, 0.5, 5)}, until=1)
    expected = pandas.read_csv("orbits.csv", float_precision="round_trip")
    assert pandas.DataFrame(dict(orbits)).to_dict("list") == expected.to_dict("list")


def test_no_rows():
    assert glint.run("kepler", until=1, section="q1=9")["t"].shape == (0,)


def test_a_periodic_orbit():
    orbit = glint.periodic("kepler", period=6, samples=8)
    assert orbit.summary["period"] == pytest.approx(2 * np.pi, abs=1e-12)
    assert orbit.summary["stable"] and np.shape(orbit.summary["monodromy"]) == (4, 4)
    assert orbit["t"][-1] == orbit.summary["period"] and len(orbit["t"]) == 9
    with pytest.raises(glint.Error, match="only an equilibrium"):
        glint.periodic("pendulum", y0=[0, 0], period=6)


def test_verify():
    assert glint.verify("kepler")["warnings"] == []


def test_an_error_has_the_programs_message():
    with pytest.raises(glint.Error) as caught:
        glint.run("keplr")
    assert str(caught.value) in program("run keplr").stderr and caught.value.status == 2


@pytest.mark.filterwarnings("ignore::glint.Doubt")
def test_a_failure_keeps_its_rows():
    with pytest.raises(glint.Error) as caught:
        glint.run({"equations": {"x": "x^2"}}, y0=[1], step=0.01, until=2, method="rk4")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.status == 1 and error.result["x"][50] == pytest.approx(2)


def test_doubts_point_at_the_caller():
    with pytest.warns(glint.Doubt) as caught:
        orbit = glint.run("kepler", param={"e": 0.99}, until=1)
    assert {warning.filename for warning in caught} == {__file__}
    assert orbit.warnings[0].kind == "resolution"


def test_calls_from_many_threads():
    def last(e):
        return glint.run("kepler", param={"e": e}, until=10)["q1"][-1]

    values = np.linspace(0, 0.5, 16)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(last, values)) == list(map(last, values))


def test_ctrl_c_saves_a_checkpoint():
    def interrupt(done, total):
        if done:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        glint.run("pendulum", steps=10**11, step=0.01, checkpoint="saved", progress=interrupt)
    for thread in threading.enumerate():
        if thread.name == "glint":
            thread.join()
    assert Path("saved").exists()
    with pytest.raises(KeyboardInterrupt):
        glint.resume("saved", progress=interrupt)


def test_ctrl_c_while_the_library_heeds_nothing():
    """The plugin includes a pipe, so the compiler waits until the test closes it."""
    os.mkfifo("pipe.h")
    Path("slow.c").write_text('#include "pipe.h"\n')
    released = threading.Event()

    def interrupt():
        with open("pipe.h", "w"):
            os.remove("pipe.h")
            os.kill(os.getpid(), signal.SIGINT)
            released.wait()

    threading.Thread(target=interrupt, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            glint.run("slow.c")
        assert glint.run("kepler", until=1)["t"][-1] == 1
    finally:
        released.set()


def test_a_daemon_thread_does_not_hold_up_the_exit():
    script = """if True:
        import threading, glint
        begun = threading.Event()
        settings = {"until": 1e12, "checkpoint": "saved", "progress": lambda *_: begun.set()}
        threading.Thread(target=glint.run, args=["kepler"], kwargs=settings, daemon=True).start()
        begun.wait()"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)


def test_resuming_gives_the_same_bits():
    glint.run("kepler", until=1, every=10, checkpoint="saved")
    rest, whole = glint.resume("saved", until=2), glint.run("kepler", until=2, every=10)
    assert list(rest["q1"][-10:]) == list(whole["q1"][-10:])


def test_resuming_into_another_checkpoint():
    glint.run("x' = 1", until=1, checkpoint="first")
    glint.resume("first", until=2, checkpoint="second")
    assert [glint.resume(name)["x"][-1] for name in ("first", "second")] == pytest.approx([1, 2])


def test_a_missing_library_is_explained(monkeypatch):
    monkeypatch.setenv("GLINT_LIBRARY", "absent.so")
    child = subprocess.run([sys.executable, "-c", "import glint; glint.run('kepler')"],
                           capture_output=True, text=True)
    assert "glint.Error: libglint cannot be loaded" in child.stderr


def test_a_tolerance_chooses_the_steps():
    orbit = glint.run("kepler", tolerance=1e-13, max_step=1, until="2*pi", samples=4)
    assert len(orbit["t"]) == 5
    assert orbit["q1"][-1] == pytest.approx(orbit["q1"][0], abs=1e-11)
    assert orbit["q2"][2] == pytest.approx(0, abs=1e-11)


def test_a_clock_varies_the_steps():
    orbit = glint.run("kepler", clock="q1^2 + q2^2", step=0.01, until="pi", samples=2)
    assert orbit["q1"][-1] == pytest.approx(-1.6, abs=1e-7)
    assert orbit.summary["greatest_step"] == pytest.approx(0.01 * 1.6**2, rel=1e-2)


def test_estimate_is_near_the_error_of_a_closed_orbit() -> None:
    summary = glint.run("kepler", until="2*pi", steps=500, estimate=True).summary
    assert summary["error_estimate"][3] == pytest.approx(abs(summary["y"][3]), rel=0.05)


def test_a_problem_may_be_the_text_of_an_ode_file():
    orbit = glint.run("dx/dt=t\n@ t0=2,total=2,dt=-1")
    assert list(orbit["t"]) == [2, 1, 0]
    assert orbit["x"] == pytest.approx([0, -1.5, -2], abs=1e-14)


def test_stops_are_a_list_and_begin_after_the_transient() -> None:
    orbits = glint.ensemble("kepler", sweep="e=0:0:1", until=9, transient=2,
                            stop=["q2<-2", "q1=0"])
    assert orbits["t_stop"][0] == pytest.approx(1.5 * np.pi, abs=1e-8)
    assert orbits["stopped_by"][0] == 2
    assert glint.run("kepler", stop="q1>0").summary["stopped"] is True


def test_a_result_with_skipped_orbits_and_outputs_gives_new_starts() -> None:
    first = glint.ensemble("kepler", sweep="q1=0.5:3.5:4", steps=3, level="H=-0.5", adjust="p2",
                           show="r=q1^2")
    with pytest.warns(glint.Note, match="left out"):
        second = glint.ensemble("kepler", initial=first, steps=0)
    assert list(second["q1"]) == list(first["q1"][:2])


def test_lyapunov_takes_a_flag_a_count_or_all() -> None:
    plain, three, whole = (glint.run("henon-heiles", until=20, lyapunov=asked).summary
                           for asked in (True, 3, "all"))
    assert "lyapunov" in plain and "lyapunov_spectrum" not in plain
    assert [len(each["lyapunov_spectrum"]) for each in (three, whole)] == [3, 4]
    assert abs(sum(whole["lyapunov_spectrum"])) < 1e-3
