"""What every problem shares: declarations, results, errors and preference arrays."""

from solvers.core.algorithm import Algorithm, Outcome
from solvers.core.arrays import Floats, Ints, by_name, ints
from solvers.core.audit import UNLISTED_COST, Metric, Row, Standing
from solvers.core.compiling import compiling_all
from solvers.core.errors import Fault, nearest
from solvers.core.parameters import Parameter, only, refuse_unknown, settle
from solvers.core.preferences import Matching
from solvers.core.problem import Problem
from solvers.core.result import GIVEN
from solvers.core.run import (
    DEFAULT_TIME_LIMIT,
    SEED,
    TIME_LIMIT,
    Progress,
    Run,
    names_lottery,
    without_seed,
)
from solvers.core.statistics import Estimate, estimate, paired_gaps
from solvers.core.summary import (
    BEST,
    CHECK_WORDS,
    HOLDS_WORDS,
    STATUS_WORDS,
    comparison_table,
    gains_and_losses,
    main_trade_off,
    objectives_table,
    proof_note,
    reported_checks,
    reported_metrics,
    settings_rows,
    standing_of,
    trade_off_in_words,
)
from solvers.core.survey import Survey
from solvers.core.table import Role, Table, cell_text
from solvers.core.words import Hinted, counted, joined

__all__ = [
    "BEST",
    "CHECK_WORDS",
    "DEFAULT_TIME_LIMIT",
    "GIVEN",
    "HOLDS_WORDS",
    "SEED",
    "STATUS_WORDS",
    "TIME_LIMIT",
    "UNLISTED_COST",
    "Algorithm",
    "Estimate",
    "Fault",
    "Floats",
    "Hinted",
    "Ints",
    "Matching",
    "Metric",
    "Outcome",
    "Parameter",
    "Problem",
    "Progress",
    "Role",
    "Row",
    "Run",
    "Standing",
    "Survey",
    "Table",
    "by_name",
    "cell_text",
    "comparison_table",
    "compiling_all",
    "counted",
    "estimate",
    "gains_and_losses",
    "ints",
    "joined",
    "main_trade_off",
    "names_lottery",
    "nearest",
    "objectives_table",
    "only",
    "paired_gaps",
    "proof_note",
    "refuse_unknown",
    "reported_checks",
    "reported_metrics",
    "settings_rows",
    "settle",
    "standing_of",
    "trade_off_in_words",
    "without_seed",
]
