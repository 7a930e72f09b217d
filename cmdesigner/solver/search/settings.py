"""Every tuned number of the default method. The mix of single moves is compiled, and stands in `kernels/move_mix.py`.

*Work* is in nominal seconds, which are turned into counts of moves so that a seed repeats on any machine.
*Progress* runs from 0 to 1. A pair of numbers is a range to draw from, unless it says otherwise.
"""

from typing import NamedTuple

from cmdesigner.solver.kernels.jostling import Stiffening
from cmdesigner.solver.runs.outcome import Effort

# Up to this many machines, annealing the graph pairs from nothing rivals jostling. A larger plant has regions.
SMALL_PLANT = 24


class Population:
    size = 12
    # A parent's rank is a random share raised to a power, which grows from the first to the sum as the run goes on.
    first_bias, added_bias = 2, 12


class Chances:
    """Of each kind of child; see the table in `choice.py`."""

    newcomer_at_first, newcomer_fall = 0.9, 1.2
    newcomer_of_rows, newcomer_without_a_fit = 0.85, 0.4
    reworked, reworked_in_polish = 0.5, 0.88
    # It fades with this power of the progress.
    shaken, shaken_fade = 0.7, 4
    # Where the search lays aisles, the share of the shaken that first have one changed.
    relaid = 0.6


class Budget:
    # For a run with no limit: work for each machine, the size below which each needs less, and the most in all.
    of_a_machine, full_size, most = 0.4, 12, 50
    # A gain smaller than this share does not keep a run going, and it stops after this share of its budget without one.
    worthwhile, patience = 3e-4, 0.25
    # While nothing fits, or while it still gains, it goes on for up to this many budgets.
    overtime = 2
    # Children × machines in a run. Many cells have many arrangements worth a try; one gains more from long annealing.
    children_of_many_cells, children_of_one_cell, children_of_one_large_cell = 12_000, 4000, 1200
    fewest_children, most_children = 20, 240
    # A child gets at least this many times the work that routing adds to it, unless that leaves fewer than the fewest.
    least_over_routing = 4
    # Children in a generation.
    brood, brood_with_regions = 8, 4
    # The first generation is brief, so that a layout is soon on screen.
    first_work = 0.15
    # From this progress on, a large plant's children are brief, so that siblings' gains can be merged often.
    polish_from, polish_work = 0.45, 0.2
    # Beyond this many machines, brief children need more work, by this power.
    brief_size, brief_growth = 300, 1.5
    # Against the clock, a generation takes at most this share of the time left, and a child at least this of its work.
    of_time_left, least_share = 0.6, 0.05


EFFORTS: dict[Effort, float] = {"quick": 0.2, "normal": 1, "thorough": 5}


class Microseconds:
    """Measured costs of one move of each kernel: a base, and what each thing adds."""

    lp, lp_machine, lp_link, lp_pair_in_cell = 1, 0.1, 0.025, 0.002
    # As a share of the whole.
    lp_block = 0.01
    # For each machine in a sweep.
    jostling, jostling_neighbour, jostling_link = 0.9, 0.003, 0.003
    # With aisles: for each machine in a sweep and each of its trips, and as a share of an LP move.
    fronting, fronting_trip, lp_fronting = 1.0, 0.12, 0.3
    routing, routing_machine = 12_000, 100
    row, row_machine = 0.1, 0.003
    separation = 10


class Annealing:
    """On graph pairs. Temperatures are shares of the cost of an average machine."""

    hot, mild, cold = 0.25, 0.09, 0.009
    # The first temperature over the last.
    cooling = 8
    # The share by which an arrangement that breaks a rule counts as dearer, on top of its penalty.
    surcharge = 0.01
    # A mutant is cooler if it has fewer moves for each machine than this, and by this power of its size.
    ample_moves, size_power = 1000, 0.7
    of_mutant, of_polished = (0.3, 1), (0.6, 2.5)


class Fading(NamedTuple):
    first: float
    last: float

    def from_warmth(self, warmth: float) -> tuple[float, float]:
        """The last part of it: all at a warmth of 1."""
        return self.last * (self.first / self.last) ** warmth, self.last


class Jostling:
    # Heats are shares of what it costs to move a body by its own size, and overlaps are shares of its area.
    machine_heat, cell_heat = Fading(0.4, 0.018), Fading(0.09, 0.007)
    machine_overlap, cell_overlap = Fading(0.42, 0.007), Fading(0.22, 0.007)
    # Bodies begin as stiff as their energy times this, over the overlap that is allowed at first.
    machine_firmness, cell_firmness = 0.2, 0.1
    stiffening = Stiffening(in_all=120.0, fastest=0.15, steepest=5.0, hardening=0.15, hardening_rate=0.5)
    # Of each cell in a sweep.
    cell_moves = 6
    # Its share of a child's work. The rest is annealing.
    of_small_plant, of_one_cell, of_many_cells = 0.3, 0.93, 0.65
    warmth_of_shaken = 0.35, 0.85
    # A sweep is reckoned to move at least this share of the machines.
    least_free = 0.02
    # A thin block keeps at least this share of its size when it gives up its neighbours' halo.
    least_block = 0.25
    # The share of the depth of its clear space that a machine claims for itself.
    of_clear_space = 0.55


class Newcomers:
    # Where rows suit: their chance, and the shares of the work for the rows and for the annealing after them.
    rows, rows_work, after_rows = 0.9, 0.9, 0.05
    # In a small plant, the chance of annealing from a random start.
    annealed = 0.5


class Fitting:
    # As shares of a typical side, and of a length moved; see `Heap`.
    toll, reluctance = 0.05, 0.02
    # The moves that a heap gets at a time, for each of its boxes squared and at most, and what setting it up counts as.
    moves_of_a_pair, most_moves, moves_to_set_up = 20, 30_000, 30
    # A cell chooses among zones of this many lengths, from one ratio of length to width to its inverse.
    lengths, flattest = 31, 7
    # At first the zones ask for this share of the floor, but for no more than this many times their machines' area.
    of_the_floor, most_slack = 0.95, 1.3
    # A cell that does not fit asks for this factor more. When the zones do not fit, all shrink by this one.
    growth, shrinkage = 1.03, 0.985
    # While nothing fits, a child gets these moves for each machine. After that, this share of its work.
    moves_of_a_machine, of_the_work = 800, 0.5
    # The share of its work for annealing a child that has been fitted.
    annealing = 0.2


class Shelving:
    # On an emptier floor, rows only waste the freedom that there is.
    crowded = 0.75
    # As shares of what it costs to move a machine by its own length.
    heat_of_one_row, heat_of_rows = Fading(1.5, 0.01), Fading(0.3, 0.02)


class Regions:
    machines_in_one_cell, machines_in_many_cells, warmth = (3, 16), (5, 32), (0.2, 0.8)
    # Each axis counts for a random share of a distance, so that regions come in many shapes.
    stretch = 0.5, 1
    jostling_in_one_cell, jostling_in_many_cells = (0.4, 0.85), (0.3, 0.5)
    work_of_a_machine = 0.003
    # Each round solves the whole plant once from cold, so beyond this many machines it gets more work.
    large_plant = 200


class Laying:
    """Networks of aisles for the search to try."""

    # Main aisles run along an axis with a chance in proportion to this power of the floor's extent.
    along_the_longer_side = 4
    # A row of cells is this deep, in sides of a square cell, and the bays offer this many times the cells' area.
    depth, room = (0.7, 1.35), (1.0, 1.7)
    # The chance that a bay between two main aisles holds one row of cells, which front both, and not two.
    single_rows = 0.25
    # The chance that the main aisles are spaced so that two docks each lie on one.
    from_dock_to_dock = 0.5
    # An aisle within this share of its pitch from a dock is likely to be lined up with it.
    near_a_dock, lined_up = 0.4, 0.7
    # By how much, in depths of a row, the middle of the network may stray.
    stray = 0.5
    # A cross aisle: its chance of running by a dock, and of going on to the walls beyond the outermost main aisles.
    by_a_dock, to_the_walls = 0.35, 0.25
    # Aisles side by side are at least this many of their widths apart.
    least_pitch = 2.5
    # Networks are drawn until one hangs together, but only this often.
    tries = 20
    # Changing one aisle. Up to: take it away; add one. Beyond that, put it elsewhere.
    drop, add = 0.2, 0.55
    warmth_of_relaid = 0.55, 1.0
