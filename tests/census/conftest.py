import pytest

from sage_labeled_posets._cli import main


@pytest.fixture
def cli(capsys):
    def run(text, *more):
        assert main([*text.split(), *map(str, more)]) == 0
        return capsys.readouterr().out

    return run
