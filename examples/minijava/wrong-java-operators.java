class Main { public static void main(String[] args) { if (010 == 8 || 4 / 2 > 1) {} else {} } }
