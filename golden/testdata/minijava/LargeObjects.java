// An object with many fields comes from a constructor, and each is a new one.
class LargeObjects {
    public static void main(String[] args) { System.out.println(new Large().sum() + new Larger().fill(3).sum() + new Larger().again()); }
}

class Large {
    int a; int b; int c; int d; int e; int f; int g; int h; int i; int j; int k; int l; int m; int n; int o;
    public int sum() { return a + o + 1; }
    public Large fill(int x) { a = x; o = x * 10; return this; }
}

class Larger extends Large {
    int a; int[] p; boolean q; Large r;
    public int sum() { a = a + 100; return a + o; }
    public int again() { r = new Larger().fill(7); return r.sum() + new Larger().sum() + r.sum(); }
}
