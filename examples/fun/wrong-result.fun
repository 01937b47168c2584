def greet() = print_string("hello");
greet()
