"""``actuarial-edu table``, and a file uploaded to the book's calculators."""

from datetime import UTC, datetime

import pytest
from support.files import as_csv, as_xlsx

from actuarial_edu import calculators
from actuarial_edu._tabular import parse_choices
from actuarial_edu.calculators._panel import Panel
from actuarial_edu.cli import main
from actuarial_edu.mortality import read_table

TWO = "age,qx men,qx women\n90,0.5,0.2\n91,1,1"


def test_the_command_prints_what_it_understood_and_the_values(file, capsys):
    assert main(["table", str(file(TWO))]) == 1
    assert "sex='male'" in capsys.readouterr().err
    assert main(["table", str(file(TWO)), "--rate", "25%", "sex='female'"]) == 0
    printed = capsys.readouterr().out
    assert "'qx women' is taken as probabilities of death" in " ".join(printed.split())
    # 1 + 0.8 * 0.8, and 0.2 * 0.8 + 0.8 * 0.64.
    assert printed.splitlines()[-2].split()[-3:] == ["1.30", "1.6400", "0.672000"]


@pytest.mark.parametrize("style", [[], ["--semicolons"]])
def test_the_written_table_reads_back_and_replaces_nothing(file, tmp_path, style):
    out = tmp_path / "out.csv"
    command = ["table", str(file(TWO)), "--rate", "0,25", "--out", str(out), *style]
    assert main([*command, "sex=female"]) == 0
    assert main([*command, "sex=male"]) == 1
    assert read_table(out).qx.tolist() == [0.2, 1]
    assert main([*command, "sex=male", "--overwrite"]) == 0
    assert main(["table", str(out), "--out", str(out), "--overwrite"]) == 1
    assert read_table(out).qx.tolist() == [0.5, 1]


@pytest.mark.parametrize("wrong", [["--rate", "5"], ["--rate", "nan"], ["--out", "x.xlsx"], ["2020"]])
def test_wrong_arguments_are_named(file, capsys, wrong):
    assert main(["table", str(file("age,qx\n0,0.5")), *wrong]) == 1
    assert wrong[-1] in capsys.readouterr().err


def test_choices_are_typed_as_the_messages_spell_them():
    assert parse_choices("sheet=2017-2019, sex='male',") == {"sheet": "2017-2019", "sex": "male"}
    assert parse_choices("column=qx, smooth decimal=','") == {"column": "qx, smooth", "decimal": ","}


def uploaded(calculator, content):
    panel = Panel(calculator, calculator())
    upload = {"name": "mine", "type": "", "size": len(content), "content": memoryview(content)}
    panel.fields["table"].upload.value = [{**upload, "last_modified": datetime.now(UTC)}]
    return panel


def test_the_life_table_calculator_takes_a_workbook():
    rows = [["Вік", "lx чоловіки", "lx жінки"], *([x, 100 - x, 10_000 - x * x] for x in range(101))]
    panel = uploaded(calculators.mortality_laws, as_xlsx(A=rows))
    assert "sex: male, female" in panel.summary.value
    panel.fields["table"].which.value = "sex='male'"
    assert "0.7500" in panel.summary.value  # 30 of the 40 aged 60 reach 70
    assert "lx чоловіки" in panel.fields["table"].account.value


def test_the_annuity_calculator_takes_the_ultimate_rates_of_a_select_table():
    rows = [["Table Name:", "Made up"], ["Table Identity:", 0]]
    rows += [["Table #", 1], ["AxisName:", "Age", "Duration"], ["Row\\Column", 1], [59, 0.1]]
    rows += [["Table #", 2], ["AxisName:", "Age"], ["Row\\Column", 1], [60, 0.475], [61, 1]]
    panel = uploaded(calculators.pension_cost, as_csv(rows))
    panel.fields["payments"].menu.value = "yearly"
    assert "1.5000" in panel.summary.value  # 1 + 0.525 / 1.05
    assert "ultimate rates" in panel.fields["table"].account.value
