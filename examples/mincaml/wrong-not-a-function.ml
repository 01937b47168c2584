let pair = 1, Array.make 1 (2.5, sin) in pair 3
