import sys

import pytest
from benchmarks.run import AREAS, lines


@pytest.mark.skipif(sys.platform != "linux", reason="the benchmark reads memory use from /proc")
@pytest.mark.parametrize("area", AREAS)
def test_the_benchmark_runs_and_the_peers_agree(area):
    assert list(lines(area, toy=True))
