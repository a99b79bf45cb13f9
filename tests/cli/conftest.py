import shlex

import numpy as np
import pytest

from sigjeff_bio.cli import main
from tests.helpers import make_adata, make_data


@pytest.fixture
def sigjeff(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    adata = make_adata(*make_data(), batch=np.arange(24) // 8, shuffled=[0, 0, 1] * 8)
    adata.to_df().T.to_csv("table.tsv", sep="\t")
    adata.obs.to_csv("sheet.csv")

    def call(line):
        with pytest.raises(SystemExit) as stopped:
            main(shlex.split(line))
        return stopped.value.code or 0, *capsys.readouterr()

    return call
