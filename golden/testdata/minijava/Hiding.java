// Fields are chosen by the class that the code is in, and methods by the class of the object.
class Hiding {
    public static void main(String[] x) { System.out.println(new C().x(new C(), new B())); }
}

class C extends B {
    int[] x;
    public int get() { return x.length; }
    public int x(A A, B B) {
        int y;
        x = new int[4];
        y = this.setA(5) + this.setB(true);
        System.out.println(this.getA() * 100 + this.getB() * 10 + this.get());
        System.out.println(this.viaGet() + y);
        A = B;
        System.out.println(A.setA(8) + A.get() + B.setB(true) + A.viaGet());
        A = this;
        return A.get() + this.inheritedY();
    }
    public int inheritedY() { return y; }
}

class B extends A {
    boolean x;
    public int setB(boolean b) { x = b; y = 30; return 2; }
    public int getB() { int r; if (x) r = 1; else r = 0; return r; }
    public int get() { return this.getB() + 1000; }
}

class A {
    int x;
    int y;
    public int setA(int y) { x = y; return 1; }
    public int getA() { return x; }
    public int get() { return x; }
    public int viaGet() { return this.get(); }
}
