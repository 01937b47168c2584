; It exits with 40 + 2.
.class public Main
.method public static main([Ljava/lang/String;)V
  ldc2_w 40.5
  dstore 1
  dload 1
  new Square
  dup
  aload 0
  arraylength
  ifeq Construct
  nop
Construct:
  invokespecial Square/<init>()V
  aload 0
  ifnonnull Joined
  pop
  new Circle
  dup
  invokespecial Circle/<init>()V
  ldc "no longer half of a double"
  astore 2
Joined:
Twice:
  dup
  iconst_2
  putfield Shape/sides I
  getfield Shape/sides I
  istore 300
  d2i
  goto Exit
Dead:
  iadd
  areturn
Exit:
  iload 300
  iadd
  invokestatic java/lang/System/exit(I)V
  return
  goto Twice
  .catch java/lang/Throwable from Dead to Exit using Dead
.end method

.class Shape
.field sides I
.method <init>()V
  aload 0
  invokespecial java/lang/Object/<init>()V
  return
.end method

.class Square
.super Shape
.method <init>()V
  aload 0
  invokespecial Shape/<init>()V
  return
.end method

.class Circle
.super Shape
.method <init>()V
  aload 0
  invokespecial Shape/<init>()V
  return
.end method
