// A size may not be negative.
class NegativeSize {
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
        a = new int[this.say(0 - 1)]; /* error */
        return 0;
    }
}
