"""The same real studies through Python, the command and R give the same numbers."""

import shlex
import subprocess

import pandas as pd
import pytest

import sigjeff_bio as sj
from scripts.run_vignettes import install_r_package
from sigjeff_bio.cli import main

pytestmark = [pytest.mark.r, pytest.mark.gbm]

# In the C locale and under odd options, neither of which may change a number.
IN_R = """
library(sigjeff)
options(OutDec = ",", digits = 3, scipen = -9)
cohorts <- lapply(c("pickrell", "montgomery"), function(name) {
  cohort <- sigjeff_example(name)
  cohort$age <- seq_len(ncol(cohort)) %% 7 / 3
  cohort
})
fit <- sigjeff(cohorts[[1]], ~ age + gender, n_perms = 199, seed = 5, min_sd = 0.5, min_count = 20)
gbm <- sigjeff_example("gbm")
gbm <- sigjeff(gbm, ~idh1, compare = TRUE, n_perms = 99, n_repeats = 1, n_folds = 4)
tables <- lapply(list(
  pairs = fit, partners = sigjeff_partners(fit, "RPS4Y1", n_perms = 99),
  validation = sigjeff_validate(fit, cohorts[[2]]), gbm = gbm,
  markers = sigjeff_markers(cohorts[[1]], ~gender, n_perms = 99, min_sd = 0.5, min_count = 20),
  trait = sigjeff(cohorts[[1]], ~age, n_perms = 99, min_sd = 0.5, min_count = 20,
    forecast = FALSE)
), top_table, Inf, "rank", TRUE)
tables <- c(tables, list(predictions = predict(fit, cohorts[[2]])), gbm[c("sam", "comparison")])
tables$forecast <- top_table(sigjeff_forecast(fit, seed = 5), Inf, all_columns = TRUE)
tables <- c(tables, list(power = sigjeff_power(fit), shortlist = fit$shortlist))
options(OutDec = ".", scipen = 0)
for (name in names(tables)) write.csv(tables[[name]], paste0(name, ".csv"), row.names = FALSE)
"""
COUNTS = "pickrell.h5ad --counts --min-count 20 --min-sd 0.5"
COMMANDS = {
    "found": f"run {COUNTS} --groupby gender --covariates age --n-perms 199 --seed 5",
    "partners": f"partners {COUNTS} --groupby gender --covariates age --gene RPS4Y1 --n-perms 99",
    "markers": f"markers {COUNTS} --groupby gender --n-perms 99",
    "trait": f"run {COUNTS} --groupby age --numeric --n-perms 99 --no-forecast",
    "validation": "validate montgomery.h5ad --found found --groupby gender --covariates age",
    "predictions": "predict montgomery.h5ad --found found",
    "gbm": "run gbm.h5ad --groupby idh1 --compare --n-perms 99 --n-repeats 1 --n-folds 4",
}
FILES = {
    **{name: f"found/{name}" for name in ("pairs", "shortlist", "forecast", "power")},
    "trait": "trait/pairs",
    "gbm": "gbm/pairs",
    "sam": "gbm/sam",
    "comparison": "gbm/comparison",
}


def in_python():
    """Also writes the inputs of the commands."""
    found, new, gbm = sj.datasets.pickrell(), sj.datasets.montgomery(), sj.datasets.gbm_idh1()
    for name, adata in (("pickrell", found), ("montgomery", new), ("gbm", gbm)):
        adata.obs["age"] = [k % 7 / 3 for k in range(1, adata.n_obs + 1)]
        adata.write_h5ad(f"{name}.h5ad")
    sj.pp.normalize_counts(found, min_count=20)
    sj.pp.prescreen(found, 0.5)
    sj.tl.sigjeff(found, "gender", covariates="age", n_perms=199, rng=5)
    sj.tl.forecast(found, rng=5)
    sj.tl.sigjeff(found, "age", numeric=True, n_perms=99, key_added="trait")
    sj.tl.partners(found, "gender", "RPS4Y1", covariates="age", n_perms=99)
    sj.tl.markers(found, "gender", n_perms=99)
    sj.pp.normalize_counts(new, min_count=20)
    sj.tl.validate(new, "gender", found=found, covariates="age")
    with pytest.warns(sj.SigJEffWarning, match="weights are adjusted|1 sample is unlike"):
        sj.tl.predict(new, found=found)
    sj.tl.workflow(gbm, "idh1", n_perms=99, n_repeats=1, n_folds=4)
    return {
        "pairs": sj.get.pairs(found),
        "shortlist": sj.get.shortlist(found, None),
        "forecast": sj.get.forecast(found),
        "power": sj.get.power(found),
        "trait": sj.get.pairs(found, key="trait"),
        "partners": sj.get.partners(found),
        "markers": sj.get.markers(found),
        "validation": sj.get.validation(new),
        "predictions": pd.DataFrame({"score": new.obs["sigjeff_score"].to_numpy()}),
        "gbm": sj.get.pairs(gbm),
        "sam": sj.get.genes(gbm, key="sam").reset_index(),
        "comparison": sj.get.comparison(gbm),
    }


def test_all_numbers_agree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "library").mkdir()
    (tmp_path / "script.R").write_text(IN_R)
    environment = install_r_package(tmp_path / "library") | {"LC_ALL": "C"}
    subprocess.run(["Rscript", "--vanilla", "script.R"], env=environment, check=True)
    expected = in_python()
    for folder, line in COMMANDS.items():
        has_report = folder not in ("partners", "predictions")
        with pytest.raises(SystemExit) as stopped:
            main([*shlex.split(line), "--out", folder, *["--no-report"] * has_report])
        assert not stopped.value.code
    for name, table in expected.items():
        numbers = table.select_dtypes(["number", bool])
        texts = table.columns.intersection(["gene", "gene_1", "gene_2", "verdict", "method"])
        for file in (name, FILES.get(name, f"{name}/{name}")):
            written = pd.read_csv(f"{file}.csv", float_precision="round_trip")
            pd.testing.assert_frame_equal(
                written[numbers.columns], numbers, check_dtype=False, rtol=1e-12, atol=0, obj=file
            )
            assert written[texts].to_numpy().tolist() == table[texts].to_numpy().tolist(), file
