class Main { public static void main(String[] args) { { System.out.println(this.f()); System.out.println(args.length); } } }
