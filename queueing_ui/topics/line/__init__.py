"""How does this line behave? Also the line and target that other topics share."""
