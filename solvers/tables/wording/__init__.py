"""What a header or a cell most likely means, where no rule knows its words.

`examples/` has made-up, model-labelled texts, a file for each meaning. `learn.py` turns them into
`weights.npz`, which `likeness.py` applies.
"""
