import json
from pathlib import Path

import pytest

import bucklemap
from browser import explorer, settle
from comparisons.oliveira import CONFIG
from helpers import PROGRAM
from reading import visit


def typed(page, name):
    settle(page)
    return float(page.input_value(f"#field-{name}"))


def test_it_opens_optima_and_the_config_of_their_search(page):
    found = bucklemap.optimise(CONFIG, evaluations=1000)
    Path("best.json").write_text(json.dumps(found))
    with explorer("best.json", program=[PROGRAM]) as address:
        visit(page, address)
        for place in (0, 1):
            page.select_option("#optimum", index=place)
            for name in ("length", "web", "lip"):
                assert typed(page, name) == pytest.approx(found[place][name], rel=1e-9)
            assert f"Pn = {found[place]['Pn'] / 1000:.2f} kN" in page.inner_text("#conclusions")

        page.set_input_files("#file", CONFIG)
        assert typed(page, "web") == pytest.approx(292 - (30 + 87.6) - (10 + 40))
        assert page.is_hidden("#optimum")
