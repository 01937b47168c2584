// area is overridden, so it is called through a table. grow is not, so it is called directly.
class Shapes {
    public static void main(String[] args) {
        System.out.println(new Square().grow(3).area() + new Shape().area());
    }
}

class Square extends Shape {
    public int area() { return size * size; }
}

class Shape {
    int size;

    public int area() { return 0; }

    public Shape grow(int by) {
        size = size + by;
        return this;
    }
}
