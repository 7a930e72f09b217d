import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.quantities import decimal_marks, parse_length, parse_number, read_length


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12", 12), (" 2.5 ", 2.5), ("2,5", 2.5), (".5", 0.5), ("0,125", 0.125), ("1.125", 1.125), ("−3", -3),
        ("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1 234,5", 1234.5), ("1\u202f234", 1234), ("1’234.5", 1234.5),
        ("1,234,567", 1234567), ("1.234.567", 1234567), ("12,34,567", 1234567), ("1234,567", 1234.567),
        ("1,5E+03", 1500), ("1e-3", 0.001), ("3/4", 0.75), ("2 1/2", 2.5), ("2½", 2.5),
    ],
)  # fmt: skip
def test_numbers_are_read_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1e999", "1,2,3", "1.2.3", "12 34", "1/0", "-", "2 m", "²"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_comma_before_three_digits_needs_the_decimal_mark():
    with pytest.raises(InputError, match=r"could be 1500 or 1\.5"):
        parse_number("1,500")
    assert [parse_number("1,500", "."), parse_number("1,500", ","), parse_number("1.500", ",")] == [1500, 1.5, 1500]


def test_a_number_tells_which_decimal_marks_fit_it():
    texts = ["12", "2,5 m", "1.000,0", "1,000,000", "1,500"]
    assert list(map(decimal_marks, texts)) == [set(), {","}, {","}, {"."}, {".", ","}]


@pytest.mark.parametrize(
    "text",
    ["8.5", "8.5'", "8' 6\"", "8'6", "8'-6\"", "8′ 6″", "8’ 6”", "8' 6''", "8 ft 6 in", "8ft. 6in.", '102"',
     "8 feet, 6 inches", "8 1/2 ft", "2590.8 mm", "2,5908 M", "259.08cm"],
)  # fmt: skip
def test_every_spelling_of_eight_and_a_half_feet(text):
    assert parse_length(text, "ft") == 8.5


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [("1' 6 1/2\"", "in", 18.5), ("1'-6-1/2\"", "in", 18.5), ("6½″", "in", 6.5), ("-0' 6\"", "ft", -0.5),
     ("2m50", "m", 2.5), ("2 m 5 cm", "m", 2.05), ("3'250 mm", "m", 3.25), ("3 mètres", "cm", 300)],
)  # fmt: skip
def test_mixed_lengths(text, unit, value):
    assert parse_length(text, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize("text", ["m", "3 kg", "3 m 4 ft", "6\" 8'", "2 m 5", "3 x 4", "3 mm 4"])
def test_what_is_no_length_is_refused(text):
    with pytest.raises(InputError):
        parse_length(text, "m")


def test_a_unit_is_refused_where_the_plant_has_none():
    with pytest.raises(InputError, match="length unit"):
        parse_length("3 m", None)


@given(st.text(max_size=20) | st.text("0123456789.,'\" -+/eEmftin½٣²", max_size=14), st.sampled_from([None, ".", ","]))
def test_any_text_gives_a_finite_value_or_a_named_error(text, decimal):
    decimal_marks(text)
    for read in (parse_number, lambda *given: read_length(*given).value):
        try:
            assert math.isfinite(read(text, decimal))
        except InputError as error:
            assert str(error).endswith(".")


@given(st.integers(0, 10**12), st.sampled_from([",.", ".,", " ,", "'."]))
def test_a_formatted_number_comes_back(hundredths, marks):
    text = f"{hundredths / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(text) == hundredths / 100
