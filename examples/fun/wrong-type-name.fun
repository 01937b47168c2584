def f(x: Dobule) : Int = 1;
f(1.0)
