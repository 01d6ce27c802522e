"""Standard test problems from outside the thesis, to see how far the methods carry."""
