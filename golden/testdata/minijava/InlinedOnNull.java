// A method that never uses this still needs an object.
class InlinedOnNull {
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
        a[0] = nobody.constant(); /* error */
        return 0;
    }
}
