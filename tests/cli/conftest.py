import json
from dataclasses import dataclass

import pytest

from qdesk.__main__ import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)

    def refused(self, *words):
        """Whether it ended as bad input should: status 2 and one message with these words."""
        lines = self.err.strip().splitlines()
        return (self.status, self.out, len(lines)) == (2, "", 1) and all(
            x in self.err for x in words
        )


@pytest.fixture
def qdesk(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder. Words that are not strings are taken whole."""
    monkeypatch.chdir(tmp_path)

    def run(*parts):
        words = [word for x in parts for word in (x.split() if isinstance(x, str) else [str(x)])]
        return Outcome(main(words), *capsys.readouterr())

    return run
