// Nothing but calls: Fibonacci's and Takeuchi's functions.
class Calls {
    public static void main(String[] args) {
        System.out.println(new Functions().fibonacci(41) + new Functions().tak(36, 24, 14));
    }
}

class Functions {
    public int fibonacci(int n) {
        int result;
        if (n < 2) result = n; else result = this.fibonacci(n - 1) + this.fibonacci(n - 2);
        return result;
    }

    public int tak(int x, int y, int z) {
        int result;
        if (y < x) result = this.tak(this.tak(x - 1, y, z), this.tak(y - 1, z, x), this.tak(z - 1, x, y)); else result = z;
        return result;
    }
}
