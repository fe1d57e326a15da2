"""The pages, in the words that the menu and the home page use. Imports no solver."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Entry:
    """`task` is what a visitor wants to do; `example` is a case of it."""

    id: str
    group: str
    title: str
    icon: str
    task: str
    example: str

    @property
    def file(self) -> str:
        return f"views/{self.id.replace('-', '_')}/script.py"


_ENTRIES = (
    Entry("rota", "Plan", "Office rota", ":material/calendar_month:",
          "Share desks or rooms across the week", "A lab with more people than desks."),
    Entry("two-sided", "Plan", "Two-sided matching", ":material/handshake:",
          "Place people where both sides have a say", "Doctors and hospitals; pupils and schools."),
    Entry("one-sided", "Plan", "One-sided allocation", ":material/assignment:",
          "Give out places that people have ranked", "Students and projects; staff and desks."),
    Entry("roommates", "Plan", "Roommates", ":material/group:",
          "Pair people from one group", "Shared offices; study partners."),
    Entry("lottery", "Share fairly", "Lotteries", ":material/casino:",
          "Give everyone fair chances, then draw", "Parking spaces; the corner office."),
    Entry("picking", "Share fairly", "Taking turns", ":material/repeat:",
          "Let people take turns to pick", "A sports draft; dividing an estate."),
    Entry("exchange", "Share fairly", "Kidney exchange", ":material/cycle:",
          "Arrange swaps in short cycles", "Patients and their donors; holiday homes."),
    Entry("payments", "Share fairly", "Payments", ":material/payments:",
          "Match people, and settle who pays what", "Buyers and sellers; fixtures; a queue."),
    Entry("rental", "Over time", "Rentals", ":material/local_library:",
          "Lend from wish lists, round after round", "A library; a film subscription."),
    Entry("reusable", "Over time", "Reusable resources", ":material/devices:",
          "Answer requests for things that come back", "Loan laptops; shared instruments."),
    Entry("arrivals", "Over time", "Arrivals", ":material/door_open:",
          "Give tasks to workers who come and go", "Volunteers; crowd work."),
    Entry("menus", "Market design", "Menus", ":material/receipt_long:",
          "Choose which suppliers each customer sees", "A site that lists tutors or tradespeople."),
    Entry("jobs", "Market design", "Sized jobs", ":material/package_2:",
          "Place things that take different amounts of room", "Jobs on machines; groups in halls."),
    Entry("trios", "Market design", "Trios", ":material/change_history:",
          "Form teams of three", "A designer, a coder and a client; rooms for three."),
    Entry("uncertain", "Market design", "Uncertain preferences", ":material/foggy:",
          "See who would sign early, before the match", "Offers made ahead of a central round."),
    Entry("walkthrough", "Study", "Walkthrough", ":material/footprint:",
          "Watch an algorithm step by step", "For a class or a workshop."),
    Entry("experiments", "Study", "Experiments", ":material/science:",
          "Compare goals on many made-up cases", "How does a shortage change the outcome?"),
)  # fmt: skip

ENTRIES = {entry.id: entry for entry in _ENTRIES}
GROUPS = {
    group: [entry for entry in ENTRIES.values() if entry.group == group]
    for group in dict.fromkeys(entry.group for entry in ENTRIES.values())
}
