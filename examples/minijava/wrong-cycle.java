class Main { public static void main(String[] args) { System.out.println(new A().inherited()); } }
class A extends B { }
class B extends A { public int f() { return unknown; } }
