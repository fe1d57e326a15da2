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
    Entry("rota", "Plan", "Office rota", "🗓️",
          "Share desks or rooms across the week", "A lab with more people than desks."),
    Entry("two-sided", "Plan", "Two-sided matching", "🤝",
          "Place people where both sides have a say", "Doctors and hospitals; pupils and schools."),
    Entry("one-sided", "Plan", "One-sided allocation", "📋",
          "Give out places that people have ranked", "Students and projects; staff and desks."),
    Entry("roommates", "Plan", "Roommates", "👥",
          "Pair people from one group", "Shared offices; study partners."),
    Entry("lottery", "Share fairly", "Lotteries", "🎲",
          "Give everyone fair chances, then draw", "Parking spaces; the corner office."),
    Entry("picking", "Share fairly", "Taking turns", "🔁",
          "Let people take turns to pick", "A sports draft; dividing an estate."),
    Entry("rental", "Over time", "Rentals", "📚",
          "Lend from wish lists, round after round", "A library; a film subscription."),
    Entry("reusable", "Over time", "Reusable resources", "💻",
          "Answer requests for things that come back", "Loan laptops; shared instruments."),
    Entry("arrivals", "Over time", "Arrivals", "🚪",
          "Give tasks to workers who come and go", "Volunteers; crowd work."),
    Entry("menus", "Market design", "Menus", "🧾",
          "Choose which suppliers each customer sees", "A site that lists tutors or tradespeople."),
    Entry("jobs", "Market design", "Sized jobs", "📦",
          "Place things that take different amounts of room", "Jobs on machines; groups in halls."),
    Entry("trios", "Market design", "Trios", "🔺",
          "Form teams of three", "A designer, a coder and a client; rooms for three."),
    Entry("uncertain", "Market design", "Uncertain preferences", "🌫️",
          "See who would sign early, before the match", "Offers made ahead of a central round."),
    Entry("walkthrough", "Study", "Walkthrough", "👣",
          "Watch an algorithm step by step", "For a class or a workshop."),
    Entry("experiments", "Study", "Experiments", "🧪",
          "Compare algorithms on many made-up cases", "How does a shortage change the outcome?"),
)  # fmt: skip

ENTRIES = {entry.id: entry for entry in _ENTRIES}
GROUPS = {
    group: [entry for entry in ENTRIES.values() if entry.group == group]
    for group in dict.fromkeys(entry.group for entry in ENTRIES.values())
}
