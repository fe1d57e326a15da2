"""The causes for which an applicant does not have a place."""

NOT_LISTED = "not listed back"
CLOSED = "no seats"
NOT_RUNNING = "does not run"
FULL = "full"
RESERVED = "reserved seats"
CEILING = "ceiling"
AT_LIMIT = "supervisor's limit"
TIE_BREAK = "tie"
MINIMUM = "minimum"
RULE = "rule"
PARTNER = "couple"
WITH_NEIGHBOUR = "neighbour"
BLOCKING = "blocking pair"
ELSEWHERE = "content elsewhere"
NO_WISH = "wants no place"

TALLIES = {
    NO_WISH: "asked for no place",
    ELSEWHERE: "got a place that they like at least as much",
    NOT_LISTED: "went unlisted in return",
    CLOSED: "found it closed",
    NOT_RUNNING: "would come if it ran",
    RULE: "met a pin or a ban",
    PARTNER: "could not come as a couple",
    WITH_NEIGHBOUR: "could not have the company that they want",
    FULL: "ranked below the last that it took",
    RESERVED: "gave way to reserved seats",
    CEILING: "met a ceiling",
    AT_LIMIT: "met the supervisor's limit",
    TIE_BREAK: "tied with the last that it took",
    MINIMUM: "gave way to a minimum",
    BLOCKING: "would come and be taken",
}
