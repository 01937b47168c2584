val Step : Double = 1;
def f(v: Void) : Int = if 0.5 then 1 else 2;
print_int(1.5)
