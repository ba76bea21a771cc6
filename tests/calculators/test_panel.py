"""The ipywidgets panel, worked through its widgets."""

from datetime import UTC, datetime

import pytest
from support.specimen import specimen

from actuarial_edu.calculators import LifeTableChoice, Number, View, calculator
from actuarial_edu.calculators._panel import Panel
from actuarial_edu.mortality import LifeTable, tables


@calculator("Survival", table=LifeTableChoice())
def survival(table):
    return View(numbers=[Number("p", table.p(60), ".6f")])


@pytest.fixture
def panel():
    return Panel(specimen, specimen())


def upload(panel, name, content):
    file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
    panel.fields["table"].upload.value = [{**file, "last_modified": datetime.now(UTC)}]


def test_a_slider_redraws_numbers_and_figure(panel):
    before = bytes(panel.figure.value)
    panel.fields["rate"].slider.value = 0.1
    assert "1,464.10" in panel.summary.value
    assert panel.fields["rate"].box.value == "10.0%"
    assert bytes(panel.figure.value) != before


def test_a_typed_value_is_used_exactly_and_moves_the_slider(panel):
    panel.fields["rate"].box.value = "20"
    assert "2,073.60" in panel.summary.value
    assert panel.fields["rate"].slider.value == 0.1


def test_a_sentence_replaces_the_whole_result(panel):
    panel.fields["years"].box.value = "many"
    assert "Years must be a whole number from 2 to 10." in panel.summary.value
    assert panel.figure.layout.display == "none"
    assert "table" not in panel.details.value


def test_a_choice_reveals_its_own_control(panel):
    assert panel.fields["cap"].widget.layout.display == "none"
    panel.fields["kind"].menu.value = "capped"
    assert panel.fields["cap"].widget.layout.display is None


def test_a_life_table_is_shipped_or_the_callers_own():
    assert survival(table="standard_ultimate")["p"] == tables.standard_ultimate().p(60)
    assert survival(table=LifeTable.from_lx([100, 75, 10], start=60))["p"] == pytest.approx(0.75)


def test_an_uploaded_table_is_used_until_another_is_chosen():
    panel = Panel(survival, survival())
    upload(panel, "mine.csv", b"age,lx\n60,1000\n61,750\n62,100\n")
    assert "0.750000" in panel.summary.value
    upload(panel, "mine.csv", b"age,lx\n60,1000\n61,600\n62,100\n")
    assert "0.600000" in panel.summary.value
    panel.fields["table"].menu.value = "chernivtsi"
    assert f"{tables.chernivtsi().p(60):.6f}" in panel.summary.value


def test_a_file_of_several_tables_asks_which():
    panel = Panel(survival, survival())
    rows = "".join(f"{y},60,1000\n{y},61,{l}\n{y},62,100\n" for y, l in ((2019, 700), (2020, 800)))
    upload(panel, "years.csv", f"year,age,lx\n{rows}".encode())
    assert "calculator-error" in panel.summary.value
    panel.fields["table"].which.value = "2020"
    assert "Say which table" in panel.summary.value
    panel.fields["table"].which.value = "year=2020"
    assert "0.800000" in panel.summary.value


def test_a_file_that_is_no_table_is_a_sentence():
    panel = Panel(survival, survival())
    upload(panel, "<b>notes.txt", b"Buy milk.")
    assert "calculator-error" in panel.summary.value
    assert "<b>" not in panel.summary.value
