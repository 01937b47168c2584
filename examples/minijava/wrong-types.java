class Main { public static void main(String[] args) { System.out.println(1 < 2); } }
class A {
    public int f(int[] a, int n) {
        while (n) a[true] = a;
        return this.f(n) + n.length + a.size();
    }
}
