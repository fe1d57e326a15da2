def test_the_proof_is_shown_and_pairing_by_hand_finds_blocking_pairs(visitor):
    visitor.open("roommates").choose("Sample", "The odd one out")
    visitor.sees("No stable pairing exists").sees("Ana prefers Ben (rank 1) to Cy (rank 2).")
    visitor.choose("Goal", "As stable as possible").tab("Graph")
    assert visitor.figure("Blocking pairs") == "1"
    visitor.choose("Pair", "Ana").click("Pair them").sees("Ana is alone and would share with")
    assert visitor.figure("People alone") == "2"
