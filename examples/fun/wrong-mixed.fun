def half(x: Double) : Double = x / 2;
half(1.0) % 2.0
