// Operands go from left to right, and a field is read at its turn, not later.
class Order {
    public static void main(String[] args) { System.out.println(new Steps().run()); }
}

class Steps {
    int n;
    int[] a;
    Steps other;

    public int run() {
        int[] old;
        boolean b;
        System.out.println(n + this.bump() * n - this.bump() + n);
        System.out.println(this.three(n, this.bump(), n));

        // The array is chosen before the index or the value replaces it.
        a = new int[3];
        old = a;
        a[this.replace(1)] = this.replace(7);
        System.out.println(old[1] * 10 + a[1]);
        a = old;
        System.out.println(a[this.replace(1)]);

        // The index is chosen before the value changes it.
        n = 0;
        a[n] = this.bump();
        System.out.println(a[0] * 10 + a[1]);

        // The receiver is chosen before an argument replaces it.
        other = new Louder();
        System.out.println(other.three(this.swap(), 2, 3));
        System.out.println(other.three(1, 2, 3));

        b = false && 0 < this.bump();
        b = !b && !(0 < this.bump()) && 0 < this.bump();
        return n;
    }

    public int bump() { n = n + 1; return n; }
    public int replace(int result) { a = new int[2]; return result; }
    public int swap() { other = this; return 1; }
    public int three(int x, int y, int z) { return x * 100 + y * 10 + z; }
}

class Louder extends Steps {
    public int three(int x, int y, int z) { return 0 - x - y - z; }
}
