class Deep {
    public static void main(String[] args) { System.out.println(new Even().down(16000, new Odd())); }
}

class Even {
    public int down(int n, Even next) {
        int sum;
        if (n < 1) sum = 0; else sum = next.down(n - 1, this) * 3 + this.weight();
        return sum;
    }
    public int weight() { return 1; }
}

class Odd extends Even { public int weight() { return 2; } }
