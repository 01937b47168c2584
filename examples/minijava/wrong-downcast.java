class Main { public static void main(String[] args) { {} } }
class Shape { }
class Square extends Shape {
    public Square any() { return new Shape(); }
}
