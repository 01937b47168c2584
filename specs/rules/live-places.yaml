# A word of memory is live where some path leads to a step that may read it, with no store to it on the way.
# A return may read all but the frame, and a check whatever its handler does.
version: 1
direction: backward
meet: union
gen: may-read
kill: stores
