"""Exact runtimes on OneMax for a parent that is not evaluated again, but keeps a stored value.

The state is a pair: the parent's true distance to the optimum, and the distance that it seemed to
have when it was evaluated. We call the second its level, and the difference its luck. A parent with
much luck looks far better than it is, so it takes very long until an offspring replaces it.

An offspring is accepted only if it seems to be at the parent's level or nearer. So the level never
rises, and the chain can be solved one level at a time, from 0 upward.
"""
