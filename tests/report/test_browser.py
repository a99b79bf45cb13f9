"""The report as a reader uses it, in Chromium."""

import csv
import io
import time

import numpy as np
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

import sigjeff_bio as sj
from tests.helpers import make_cells, make_cohorts, make_study

pytestmark = pytest.mark.browser
HOSTILE = "</script><script>document.title='run'</script><img src=x>"
NAMES = [
    HOSTILE,
    "$x_$",
    "{{ 7 * 7 }}",
    "a&amp;b",
    '=SUM(1,"2")',
    "<!--",
    "TGFβ\N{LINE SEPARATOR}1",
    "__proto__",
]
CSS = "css selector"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    adata, *_ = make_study("plain", n_samples=60)
    adata.var_names = [*NAMES, *adata.var_names[len(NAMES) :]]
    adata.obs_names = [f"<b>{k}</b>" for k in range(60)]
    adata.obs["label"] = np.where(adata.obs["label"], HOSTILE, "b")
    sj.tl.sigjeff(adata, "label", n_perms=50)
    sj.report.write(adata, path := tmp_path_factory.mktemp("report") / "report.html")
    return adata, path.as_uri()


@pytest.fixture
def page(browser, study):
    browser.get(study[1])
    yield browser
    assert not browser.get_log("browser")


def rows(page):
    return page.execute_script(
        "return [...document.querySelectorAll('.explorer tbody tr')]"
        ".filter(row => row.offsetHeight).map(row => [...row.cells].map(cell => cell.textContent))"
    )


def ranks(page):
    return [int(row[0]) for row in rows(page)]


def test_names_stay_text(page):
    assert set(NAMES) <= {cell[:-2] for row in rows(page) for cell in row[1:3]}
    assert page.title != "run"
    assert not page.find_elements(CSS, "img[src=x], b")


def test_sorting_searching_and_filtering(page, study):
    pairs = sj.get.pairs(study[0])
    (button,) = (one for one in page.find_elements(CSS, "th button") if one.text == "diff_1")
    for ascending in (True, False):
        button.click()
        assert ranks(page) == pairs.sort_values("diff_1", ascending=ascending)["rank"].tolist()
    search = page.find_element(CSS, "input[type=search]")
    search.send_keys("A&AMP;")
    assert ranks(page) == pairs["rank"][pairs.eq("a&amp;b").any(axis=1)].tolist()
    search.send_keys(Keys.BACKSPACE * 6)
    Select(page.find_element(CSS, "select")).select_by_visible_text("not significant")
    page.find_element(CSS, "input[name=auc]").send_keys("0.6")
    expected = sj.get.pairs(study[0], verdict="not significant", min_auc=0.6)["rank"]
    assert 0 < len(expected) < len(pairs)
    assert sorted(ranks(page)) == expected.tolist()


def test_a_chosen_row_is_plotted_with_sample_names(page, study):
    adata, place = study[0], 2
    page.find_elements(CSS, ".explorer tbody tr")[place].click()
    pair = sj.get.pairs(adata).set_index("rank").loc[ranks(page)[place], ["gene_1", "gene_2"]]
    values = adata.to_df()[list(pair)][adata.obs["label"] != HOSTILE]
    marks = page.find_elements(CSS, "svg polygon:has(title)")  # the group, which sorts last
    assert len(marks) == len(values)
    middles = np.array([[m.rect["x"], -m.rect["y"]] for m in marks])
    assert all(np.corrcoef(middles[:, k], values.iloc[:, k])[0, 1] > 0.9999 for k in (0, 1))
    ActionChains(page).move_to_element(marks[-1]).perform()
    caption = page.find_element(CSS, ".explorer figcaption").get_attribute("textContent")
    assert caption.startswith(f"{values.index[-1]} (b): {pair.iloc[0]} {values.iloc[-1, 0]:.3g},")


@pytest.mark.parametrize("scripts", [True, False])
def test_the_download_holds_the_rows_shown(browser, study, tmp_path, scripts):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not scripts})
    browser.execute_cdp_cmd(
        "Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    try:
        browser.get(study[1])
        search, expected = browser.find_element(CSS, "input"), sj.get.pairs(study[0])
        assert search.is_displayed() == scripts
        if scripts:
            search.send_keys("=sum")
            expected = expected[expected.eq(NAMES[4]).any(axis=1)]
        assert len(rows(browser)) == len(expected)
        browser.find_element(CSS, "a[download]").click()
        file, deadline = tmp_path / "pairs.csv", time.monotonic() + 30
        while not (file.exists() and file.stat().st_size) and time.monotonic() < deadline:
            time.sleep(0.05)
    finally:
        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
    saved = list(csv.DictReader(io.StringIO(file.read_text(encoding="utf-8"))))
    assert sorted(float(row["mahalanobis"]) for row in saved) == sorted(expected["mahalanobis"])
    assert f"'{NAMES[4]}" in {row[name] for row in saved for name in ("gene_1", "gene_2")}


def test_a_phone_needs_no_sideways_scrolling(page):
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    width = page.execute_script("return document.documentElement.scrollWidth")
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width == 360


def test_a_number_that_the_edge_cuts_cannot_be_read_as_another(page):
    page.execute_script(
        "window.pane = document.querySelector('.explorer .scroll');"
        "window.cell = [...pane.querySelector('tbody tr').querySelectorAll('.number')].at(-1);"
        "pane.style.flex = `0 0 ${cell.offsetLeft + cell.offsetWidth / 2}px`;"
    )
    is_legible = "return getComputedStyle(cell).color !== 'rgba(0, 0, 0, 0)'"
    WebDriverWait(page, 20).until_not(lambda _: page.execute_script(is_legible))
    page.execute_script("pane.scrollLeft = pane.scrollWidth")
    WebDriverWait(page, 20).until(lambda _: page.execute_script(is_legible))


@pytest.mark.filterwarnings("ignore:.*spread goes with the label")
def test_markers_by_group_with_thinned_cells(browser, tmp_path):
    adata = make_cells(4000)
    sj.tl.markers(adata, "label", groups=["B", "CD4/CD25 T"], n_perms=30, n_pairs=2)
    sj.report.write(adata, path := tmp_path / "report.html", sample_names=False)
    browser.get(path.as_uri())
    Select(browser.find_element(CSS, "select[name=group]")).select_by_visible_text("CD4/CD25 T")
    assert rows(browser)[0][2] == "CD3D+ CD8B-"
    titles = browser.execute_script(
        "return [...document.querySelectorAll('polygon title')].map(t => t.textContent)"
    )
    cells = [int(title.split()[1]) - 1 for title in titles]
    assert set(adata.obs["label"].iloc[cells]) == {"CD4/CD25 T"}
    assert "3,000 of 4,000 samples" in browser.find_element(CSS, ".explorer figcaption").text
    assert not browser.get_log("browser")


def test_a_trait_with_a_second_cohort(browser, tmp_path):
    (found, _), (new, _), _ = make_cohorts("trait")
    with pytest.warns(sj.SigJEffWarning, match="lack 1 gene"):
        new = sj.tl.validate(new[:, 1:], "label", found=found, n_pairs=3, copy=True)
    sj.report.write(found, path := tmp_path / "report.html", validation=new)
    browser.get(path.as_uri())
    second, first = browser.find_elements(CSS, ".explorer")
    assert len(first.find_elements(CSS, "circle:has(title)")) == found.n_obs
    untested = sj.get.validation(new)["verdict"].tolist().index("not tested")
    second.find_elements(CSS, "tbody tr")[untested].click()
    assert second.find_element(CSS, "figcaption").text == "This pair has no values to plot."
    assert not browser.get_log("browser")
    other = make_cohorts("trait", seed=1)[0][0]
    with pytest.raises(sj.InputError, match="another discovery"):
        sj.report.write(other, tmp_path / "other.html", validation=new)
