// The value comes before the check of the index.
class StoreOutOfRange {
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
        a[this.say(2)] = this.say(5); /* error */
        return 0;
    }
}
