// Loops over arrays: it multiplies two matrices, again and again.
class Matrices {
    public static void main(String[] args) {
        System.out.println(new Multiplier().run(300, 25));
    }
}

class Multiplier {
    int n;

    public int[] multiply(int[] a, int[] b) {
        int[] c; int i; int j; int k; int sum;
        c = new int[n * n];
        i = 0;
        while (i < n) {
            j = 0;
            while (j < n) {
                sum = 0;
                k = 0;
                while (k < n) { sum = sum + a[i * n + k] * b[k * n + j]; k = k + 1; }
                c[i * n + j] = sum + i;
                j = j + 1;
            }
            i = i + 1;
        }
        return c;
    }

    public int run(int size, int rounds) {
        int[] a; int[] b; int i;
        n = size;
        a = new int[n * n];
        i = 0;
        while (i < a.length) { a[i] = i * i + 1; i = i + 1; }
        b = a;
        while (0 < rounds) { b = this.multiply(a, b); rounds = rounds - 1; }
        return b[n + 7];
    }
}
