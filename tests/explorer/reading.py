"""Reads the explorer's page as its user would."""

import pytest

from browser import settle


def visit(page, address):
    page.goto("about:blank")
    page.goto(address)
    settle(page)


def facts(page, name):
    settle(page)
    cells = page.locator(f"#{name}-facts dd")
    return dict(cells.evaluate_all("cells => cells.map(cell => [cell.title, cell.textContent])"))


def number(text):
    """The page shows five digits."""
    return pytest.approx(float(text.split()[0]), rel=6e-5)


def bookmark(page, holding):
    page.wait_for_function("text => location.hash.includes(text)", arg=holding)
    return page.evaluate("location.href")


def overflows(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")
