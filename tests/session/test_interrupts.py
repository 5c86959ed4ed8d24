"""Ctrl-C and alarm() arrive once, at a safe point if there is one."""

import os
import random
import signal
import sys
import time
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import repeat, starmap

import pytest
from cysignals.alarm import alarm, cancel_alarm
from cysignals.pysignals import changesignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt
from cysignals.tests import sig_check_bench

import cases
from sage_ehrhart_rational import ehrhart_quasi_coefficients
from sage_ehrhart_rational._geometry import matrices
from sage_ehrhart_rational._problem import polytopes as cache
from sage_ehrhart_rational._session import interrupts as guard
from sage_ehrhart_rational._session.interrupts import interruptible

from .. import interrupts
from .test_session import inherited_state, linux

KINDS = {signal.SIGINT: KeyboardInterrupt, signal.SIGALRM: AlarmInterrupt}
NEVER = 10  # seconds


@contextmanager
def raised_once(kind):
    before = inherited_state()
    with pytest.raises(KeyboardInterrupt) as raised:
        yield
    assert raised.type is kind
    # While an exception of cysignals lives, older Sages collect garbage for each dying integer.
    del raised
    try:
        python_check_interrupt(signal.SIGINT, None)
        assert matrices.determinant([[10**30, 1], [2, 3]]) == 3 * 10**30 - 2
    except KeyboardInterrupt:
        pytest.fail("it was raised again")
    assert inherited_state() == before


@pytest.fixture(params=KINDS)
def number(request):
    return request.param


def test_under_pythons_own_handler(number):
    """As in a plain Jupyter kernel. There cysignals would raise an alarm as both kinds."""
    with changesignal(signal.SIGINT, signal.default_int_handler), raised_once(KINDS[number]):
        interruptible(signal.raise_signal)(number)


def test_a_users_handler_is_left_alone(number):
    seen = []
    with changesignal(number, lambda number, _: seen.append(number)):
        interruptible(signal.raise_signal)(number)
    assert seen == [number]


def test_swallowed_by_a_finalizer(number):
    steps = []

    def call():
        weakref.finalize(set(), signal.raise_signal, number)
        time.sleep(0)
        steps.append("went on")

    with raised_once(KINDS[number]):
        interruptible(call)()
    assert not steps


@pytest.mark.parametrize("seconds", [0, NEVER])
def test_swallowed_by_a_library(number, seconds):
    end = time.monotonic() + seconds

    def call():
        with suppress(KeyboardInterrupt):
            signal.raise_signal(number)
        while time.monotonic() < end:
            sum(range(1000))

    with raised_once(KINDS[number]):
        interruptible(call)()
    assert not seconds or time.monotonic() < end


@pytest.mark.parametrize(("signals", "expected"), [(1, [0]), (2, [0]), (0, [])])
def test_a_held_block_ends_unless_the_user_insists(number, signals, expected):
    steps = []

    def call():
        with guard.held():
            for step in range(signals):
                signal.raise_signal(number)
                steps.append(step)
        if not signals:
            signal.raise_signal(number)
        time.sleep(0)
        steps.append("went on")

    with raised_once(KINDS[number]):
        interruptible(call)()
    assert steps == expected


@pytest.mark.parametrize("elsewhere", [False, True])
def test_an_echo_of_cysignals_is_no_second_interrupt(number, elsewhere):
    steps = []

    def call():
        with guard.held():
            signal.raise_signal(number)
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [number] if elsewhere else [])
            os.kill(os.getpid(), number)
            time.sleep(0.05)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            steps.append("ended")

    with ThreadPoolExecutor(1) as pool, raised_once(KINDS[number]):
        pool.submit(int).result()
        interruptible(call)()
    assert steps == ["ended"]


def test_compiled_code_that_only_checks_is_left():
    def call():
        alarm(0.05)
        next(filter(None, starmap(sig_check_bench, repeat((), 10**5))))

    start = time.process_time()
    with raised_once(AlarmInterrupt):
        interruptible(call)()
    assert time.process_time() < start + NEVER / 2


def long_pari():
    matrices.pari(2**1277 - 1).factor()  # no factor of it is known


def long_determinant():
    rng = random.Random(1)
    rows = [[rng.getrandbits(30000) for _ in range(50)] for _ in range(50)]
    alarm(0.1)
    matrices.integer_determinant(rows)


@pytest.mark.parametrize("call", [long_pari, long_determinant])
def test_a_long_computation_is_left_by_a_jump(call):
    start = time.process_time()
    with warnings.catch_warnings(), raised_once(AlarmInterrupt):
        warnings.filterwarnings("ignore", "cypari2 leaked")
        try:
            alarm(0.1 if call is long_pari else NEVER)
            interruptible(call)()
        finally:
            cancel_alarm()
    assert time.process_time() < start + NEVER / 2


def test_large_determinants_agree_with_flint(monkeypatch):
    rng = random.Random(2)
    rows = [[rng.randint(-(2**70), 2**70) for _ in range(21)] for _ in range(22)]
    expected = matrices.integer_determinant(rows[1:]), matrices.maximal_minors(rows)
    monkeypatch.setattr(matrices, "_UNINTERRUPTED_OPERATIONS", 0)
    assert (matrices.integer_determinant(rows[1:]), matrices.maximal_minors(rows)) == expected


def test_forgetting_a_polyhedron_runs_no_python():
    """An interrupt there would be lost, and the next polyhedron would get a stale memory."""
    polytope = cases.polyhedron(cases.WHOLE["half-triangle"])
    watch, calls = cache.recall(polytope).watch, []
    sys.setprofile(lambda _, event, __: calls.append(event))
    watch.__callback__(watch)
    sys.setprofile(None)
    assert "call" not in calls and id(polytope) not in cache._polyhedra


def test_an_iterator_repeats_the_interrupted_step(monkeypatch):
    steps = ehrhart_quasi_coefficients([[0, 0], [3, 0], [0, 4]], 1)
    coefficient = steps._request.coefficient

    def late(codim):
        with guard.held():
            signal.raise_signal(signal.SIGINT)
            return coefficient(codim)

    with monkeypatch.context() as patch, raised_once(KeyboardInterrupt):
        patch.setattr(steps._request, "coefficient", late)
        next(steps)
    assert list(steps) == [(2, 6), (1, 4), (0, 1)]


@linux
def test_at_random_moments():
    count, faults = interrupts.stress(40, seed=1)
    assert count == 40
    assert not [key for key in faults if key[0] != "late"]  # a busy machine is no fault
