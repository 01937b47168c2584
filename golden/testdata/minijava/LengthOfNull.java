// A fault is kept though its value is not needed.
class LengthOfNull {
    public static void main(String[] args) { System.out.println(new A().run()); }
}

class A {
    int[] none;
    A nobody;
    public int say(int n) { System.out.println(n); return n; }
    public int constant() { return 1; }
    public int run() {
        int[] a;
        a = new int[this.say(2)];
        a[0] = 0 * none.length; /* error */
        return 0;
    }
}
