import pytest


@pytest.fixture
def job(tmp_path, monkeypatch):
    """The arguments of a small run, in a fresh working folder. The second crossing has a finding."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text(
        "id,longitude,latitude,device,aadt,cars\nA,-97.1,31.1,gates,900,11\nB,-97.2,31.2,lights,many,22\n")
    return ["crossings", "--crossings", "in.csv", "-o", "out.gpkg"]
