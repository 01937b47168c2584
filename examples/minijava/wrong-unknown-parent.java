class Main { public static void main(String[] args) { System.out.println(new Square().area()); } }
class Shape { int size; public int area() { return 0; } }
class Square extends Shap { public int side() { return size; } }
