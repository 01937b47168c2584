# A word of memory is available where every path has loaded or stored it, and nothing since may have changed it.
# A step has four properties: the places that it loads, stores, may-read and may-write.
version: 1
direction: forward
meet: intersection
gen: [loads, stores]
kill: may-write
