"""Taking turns: people pick items in the order that a policy gives."""
