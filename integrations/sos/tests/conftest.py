import tempfile

import pytest
from host import Host


@pytest.fixture(scope="session", params=["FSharp", "CSharp"])
def running(request):
    host = Host(request.param)
    yield host
    host.close()


@pytest.fixture
def host(running, tmp_path_factory, monkeypatch):
    """A test must take the warnings that it expects, and no file may be left behind."""
    folder = tmp_path_factory.mktemp('odd "folder" {é}')
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    running.warnings.clear()
    running.cells.clear()
    yield running
    assert running.warnings == []
    assert list(folder.iterdir()) == []
