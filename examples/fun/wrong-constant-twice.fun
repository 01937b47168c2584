val Max : Int = 1;
val Max : Int = 2;
write Max
