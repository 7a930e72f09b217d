import pytest

from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.text.routes import RouteParser, format_route, parse_route

NAMES = ["Saw", "CNC-1", "Pack out", "Wash, hot", "<b>R&D", "In/Out"]


@pytest.mark.parametrize(
    "separator", [" > ", ">", "->", " --> ", " → ", "=>", ",", "; ", "-", " - ", " – ", "/", "|", "\n", " ", " to "]
)
def test_names_stay_whole_whatever_the_separator(separator):
    assert parse_route(separator.join(NAMES).lower(), NAMES) == tuple(NAMES)


def test_separators_may_be_mixed_doubled_or_left_hanging():
    assert parse_route("Saw, CNC-1 >> Pack out >", NAMES) == ("Saw", "CNC-1", "Pack out")
    assert parse_route("  ", NAMES) == ()


def test_a_formatted_route_parses_back():
    route = ("A > B", "C", "A > B")
    assert parse_route(format_route(route), ["A > B", "C"]) == route


def test_an_unknown_stop_is_named_with_a_suggestion():
    with pytest.raises(InputError, match=r'"CNC-2" is not a machine or dock\. Did you mean "CNC-1"'):
        parse_route("Saw-CNC-2", NAMES)


def test_a_route_that_fits_in_two_ways_is_refused():
    names = ["Mill", "Turn", "Mill-Turn", "Saw"]
    with pytest.raises(InputError, match="two ways"):
        parse_route("Saw-Mill-Turn", names)
    assert parse_route("Saw > Mill-Turn", names) == ("Saw", "Mill-Turn")


@pytest.mark.parametrize(
    ("text", "stops"),
    [
        ("Pack out-CNC-1-CNC-2-Saw", ("Pack out", "CNC-1", "CNC-2", "Saw")),
        ("1-3-5", ("1", "3", "5")),
        ("M1 M3 M5", ("M1", "M3", "M5")),
        ("Lathe 2", ("Lathe 2",)),
        ("De-burr, Heat treat", ("De-burr", "Heat treat")),
    ],
)
def test_routes_split_without_a_machine_table(text, stops):
    assert RouteParser([]).split(text) == stops


def test_the_neighbouring_routes_tell_the_separator():
    assert RouteParser([], ["A > B", "B > C"]).split("De-burr") == ("De-burr",)
