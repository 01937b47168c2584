class Main { public static void main(String[] args) { {} } }
class A {
    int size;
    boolean size;
    public int f(int n) { int n; return n + size; }
    public int f() { return 0; }
}
class Main { }
