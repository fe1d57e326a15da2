def test_a_price_of_ones_own_shows_the_pairs_that_block_it(visitor):
    visitor.open("payments").tab("Graph").choose("Try your own price", "Ana buys from Cargo")
    visitor.fill("The seller's share", 10).click("Check it")
    visitor.sees("Femi and Cargo could make 70 together, and would give up only 10.")
