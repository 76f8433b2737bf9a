import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

import igraph_vns

matplotlib.use("Agg")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

DATA = Path(os.environ.get("IGRAPH_VNS_DATA", Path(__file__).parents[2] / "shared"))


@pytest.fixture
def data():
    """The folder of public graphs, which is not part of the repository."""
    if not (DATA / "graphs").is_dir():
        pytest.skip("needs the public graphs: set IGRAPH_VNS_DATA to the folder that holds them")
    return DATA


@pytest.fixture
def public_graph(data):
    def read(name, kind="clustering"):
        return igraph_vns.read_graph(data / "graphs" / kind / f"{name}.graph.gz")

    return read
