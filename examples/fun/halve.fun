// How often 100 must be halved to come below Small.
val Small : Double = 0.5;
def halvings(x: Double) : Int = if x < Small then 0 else 1 + halvings(x / 2.0);
write halvings(100.0)
