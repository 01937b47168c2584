class Main { public static void main(String[] args) { {} } }
class Shape { public int scale(int by) { return by; } }
class Square extends Shape { public int scale(int x, int y) { return this.scale(x, y); } }
class Circle extends Shape { public boolean scale(int by) { return true; } }
