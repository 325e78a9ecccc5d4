// Puts the comparison's own page together.

preparePage();
