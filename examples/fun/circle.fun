/* A disc of stars. A point is inside if it is within Radius of the centre. */
val Radius : Double = 2.5;
val Left : Double = -3.0;

def row(x: Double, y: Double) : Void =
  if x > -Left then new_line()
  else {
    if x * x + y * y <= Radius * Radius then print_star() else print_char('.');
    row(x + 0.5, y)
  };

def rows(y: Double) : Void = if y < -2.0 then skip else { row(Left, y); rows(y - 1.0) };

{ print_string("A disc:\n"); rows(2.0) }
