"""The sheets of a workbook to fill in and import."""

from cmdesigner.files.exports.xlsx import Note, Rows

# The optional sheets have no example rows, which would slip into the plant of whoever overlooks them.
TEMPLATE_SHEETS: dict[str, Rows] = {
    "Machines": [
        [Note("Type over the examples. Length runs along x, and width along y. The other columns may stay empty.")],
        [Note("X and Y are a machine's centre today, from the lower left corner. A fixed machine stays there.")],
        [Note("Clear space is for the operator and for service. At angle 0, the front is towards lower y.")],
        [
            "Machine",
            "Length",
            "Width",
            "Cell",
            "Rotatable",
            "X",
            "Y",
            "Angle",
            "Fixed",
            "Clear front",
            "Clear back",
            "Clear left",
            "Clear right",
            "Move cost",
        ],
        ["Saw", 3, 1.5, "Turning", "yes"],
        ["Lathe", 4.5, 2, "Turning", "yes"],
        ["Grinder", 3.5, 2.5, "Finishing", "yes"],
        ["Washer", 2, 1.5, "Finishing", "no"],
    ],
    "Parts": [
        [Note("Type over the examples. A part makes demand ÷ batch size trips between each two of its stops.")],
        ["Part", "Route", "Demand", "Batch size"],
        ["Shaft", "Saw > Lathe > Grinder > Washer", 12_000, 50],
        ["Spacer", "Saw > Lathe > Washer", 8_000, 200],
    ],
    "Settings": [
        [Note("The unit (m, cm, mm, ft or in) holds for every sheet. A rate is the cost of a trip over one unit.")],
        ["Setting", "Value"],
        ["Plant name", "My plant"],
        ["Length unit", "m"],
        ["Currency", "EUR"],
        ["Floor length", 30],
        ["Floor width", 18],
        ["Machine gap x", 1],
        ["Machine gap y", 1],
        ["Cell gap x", 2],
        ["Cell gap y", 2],
        ["Cell margin", 0.5],
        ["Rate within cells", 1],
        ["Rate between cells", 1],
    ],
    "Docks": [[Note("Optional. Doors and stores, which routes may name.")], ["Dock", "X", "Y"]],
    "Obstacles": [
        [Note('Optional. X and Y are the centre. Under Blocks, write "machines" for a column or "cells" for a room.')],
        ["Obstacle", "X", "Y", "Length", "Width", "Blocks"],
    ],
    "Aisles": [
        [Note("Optional. The ends of each centre line, which runs along x or along y. One way is from From to To.")],
        ["Aisle", "From x", "From y", "To x", "To y", "Width", "One way"],
    ],
    "Flows": [[Note("Optional. Trips that belong to no part.")], ["From", "To", "Trips"]],
    "Closeness": [
        [Note("Optional. Two machines that should be near, rated A (most), E, I or O, or apart, rated X.")],
        ["Between", "And", "Rating"],
    ],
    "Gaps": [
        [Note('Optional. A gap of its own for two machines, or for two cells if Kind is "cell".')],
        ["Between", "And", "Gap x", "Gap y", "Kind"],
    ],
}
