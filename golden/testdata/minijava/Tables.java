// A table may start below the root, siblings may add methods of one name, and a class may have no objects.
class Tables {
    public static void main(String[] args) { System.out.println(new Root().run(new Left(), new LeftLeaf(), new RightLeaf())); }
}

class Root {
    int field;
    public int run(Left a, Left b, Right c) {
        System.out.println(a.f() + b.f());
        if (c.f(this)) System.out.println(c.g()); else System.out.println(0);
        System.out.println(new LeftLeaf().f() + new Below().f() + new Below().h() + new LeftLeaf().h());
        return field;
    }
    public int never(Unmade u) { return u.f(); }
}

class Left extends Root { int own; public int f() { return own + 1; } }
class LeftLeaf extends Left { public int h() { return 400; } public int f() { return own + 20; } }
class Between extends LeftLeaf { }
class Below extends Between { public int h() { return 5000; } }
class Right extends Root { public int g() { return 6; } public boolean f(Root r) { return false; } }
class RightLeaf extends Right { public boolean f(Root r) { return true; } public int g() { return 7; } }
class Unmade { public int f() { return 1; } }
class UnmadeLeaf extends Unmade { public int f() { return 2; } }
