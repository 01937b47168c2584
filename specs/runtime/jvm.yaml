# The run-time library of the target jvm. A program gets only the members that it reaches, and is itself the method program.
# A position is a string such as "3:9".
version: 1

class: |
  .class public Main
  .super java/lang/Thread
  .field static output Ljava/io/OutputStream;
  .field static input [B
  .field static inputNext I
  .field static inputEnd I
  ; Memory to give up when there is no other, so that the fault can still be reported.
  .field static reserve [B

  ; ---- Output and input.

  .method static print(Ljava/lang/String;)V
    getstatic Main/output Ljava/io/OutputStream;
    aload 0
    getstatic java/nio/charset/StandardCharsets/ISO_8859_1 Ljava/nio/charset/Charset;
    invokevirtual java/lang/String/getBytes(Ljava/nio/charset/Charset;)[B
    invokevirtual java/io/OutputStream/write([B)V
    return
  .end method

  .method static printInt(I)V
    iload 0
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    invokestatic Main/print(Ljava/lang/String;)V
    return
  .end method

  .method static flush()V
    getstatic Main/output Ljava/io/OutputStream;
    invokevirtual java/io/OutputStream/flush()V
    return
  .end method

  ; A byte, or -1 at the end.
  .method static readByte()I
    getstatic Main/inputNext I
    getstatic Main/inputEnd I
    if_icmplt Take
    invokestatic Main/refill()I
    ifgt Take
    ldc -1
    ireturn
  Take:
    getstatic Main/input [B
    getstatic Main/inputNext I
    dup
    ldc 1
    iadd
    putstatic Main/inputNext I
    baload
    ldc 255
    iand
    ireturn
  .end method

  ; Gives how many bytes it has read. Output is flushed before the wait, so that a prompt shows.
  .method static refill()I
    invokestatic Main/flush()V
    ldc 0
    putstatic Main/inputNext I
    ldc 8192
    newarray byte
    putstatic Main/input [B
    getstatic java/lang/System/in Ljava/io/InputStream;
    getstatic Main/input [B
  Try:
    invokevirtual java/io/InputStream/read([B)I
  Count:
    dup
    putstatic Main/inputEnd I
    ireturn
  Unreadable:
    pop
    ldc -1
    goto Count
    .catch java/io/IOException from Try to Count using Unreadable
  .end method

  .method static getchar()Ljava/lang/String;
    invokestatic Main/readByte()I
    dup
    iflt End
    invokestatic java/lang/String/valueOf(C)Ljava/lang/String;
    areturn
  End:
    ldc ""
    areturn
  .end method

  ; Skips white space, and reads a sign, digits, and the byte after them. The locals are the byte, the sign and the number.
  .method static readInt()I
  Blank:
    invokestatic Main/readByte()I
    istore 0
    iload 0
    ldc 32
    if_icmpeq Blank
    iload 0
    ldc 9
    if_icmplt Sign
    iload 0
    ldc 13
    if_icmple Blank
  Sign:
    ldc 0
    istore 2
    ldc -1
    istore 1
    iload 0
    ldc 45
    if_icmpeq Next
    ldc 1
    istore 1
    iload 0
    ldc 43
    if_icmpne Digit
  Next:
    invokestatic Main/readByte()I
    istore 0
  Digit:
    iinc 0 -48
    iload 0
    iflt Done
    iload 0
    ldc 9
    if_icmpgt Done
    iload 2
    ldc 10
    imul
    iload 0
    iadd
    istore 2
    goto Next
  Done:
    iload 2
    iload 1
    imul
    ireturn
  .end method

  ; ---- Strings, numbers and arrays.

  .method static ord(Ljava/lang/String;)I
    aload 0
    invokevirtual java/lang/String/length()I
    ifeq Empty
    aload 0
    ldc 0
    invokevirtual java/lang/String/charAt(I)C
    ireturn
  Empty:
    ldc -1
    ireturn
  .end method

  .method static chr(ILjava/lang/String;)Ljava/lang/String;
    iload 0
    ldc -256
    iand
    ifeq Fine
    aload 1
    ldc "chr out of range"
    invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V
  Fine:
    iload 0
    invokestatic java/lang/String/valueOf(C)Ljava/lang/String;
    areturn
  .end method

  ; It takes a string, a start and a count, and compares so that nothing overflows.
  .method static substring(Ljava/lang/String;IILjava/lang/String;)Ljava/lang/String;
    iload 1
    iload 2
    ior
    iflt Bad
    iload 2
    aload 0
    invokevirtual java/lang/String/length()I
    iload 1
    isub
    if_icmple Fine
  Bad:
    aload 3
    ldc "substring out of range"
    invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V
  Fine:
    aload 0
    iload 1
    iload 1
    iload 2
    iadd
    invokevirtual java/lang/String/substring(II)Ljava/lang/String;
    areturn
  .end method

  ; NaN, and what does not fit, give the least integer.
  .method static truncate(D)I
    dload 0
    ldc2_w 2147483648.0
    dcmpg
    ifge Least
    dload 0
    d2i
    ireturn
  Least:
    ldc -2147483648
    ireturn
  .end method

  ; Gives back the size of a new array. As on the other targets, none has 2^28 elements.
  .method static checkSize(ILjava/lang/String;)I
    iload 0
    ifge NotNegative
    aload 1
    ldc "negative array size"
    invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V
  NotNegative:
    iload 0
    ldc 268435456
    if_icmplt Fine
    aload 1
    ldc "out of memory"
    invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V
  Fine:
    iload 0
    ireturn
  .end method

  ; ---- The start. The JVM's first thread has room for only some ten thousand calls, so the program gets one with 512 MiB.

  .method public static main([Ljava/lang/String;)V
    new Main
    dup
    invokespecial Main/<init>()V
    invokevirtual java/lang/Thread/start()V
    return
  .end method

  .method <init>()V
    aload 0
    aconst_null
    aconst_null
    ldc "program"
    ldc2_w 536870912L
    invokespecial java/lang/Thread/<init>(Ljava/lang/ThreadGroup;Ljava/lang/Runnable;Ljava/lang/String;J)V
    return
  .end method

  .method public run()V
    getstatic java/io/FileDescriptor/out Ljava/io/FileDescriptor;
    invokestatic Main/writeTo(Ljava/io/FileDescriptor;)V
    ; The collector frees the heap by regions, of at least 1 MiB and at most a 1024th of it.
    invokestatic java/lang/Runtime/getRuntime()Ljava/lang/Runtime;
    invokevirtual java/lang/Runtime/maxMemory()J
    ldc 10
    lushr
    l2i
    ldc 1048576
    iadd
    newarray byte
    putstatic Main/reserve [B
  Start:
    invokestatic Main/program()V
    ldc 0
    invokestatic Main/exit(I)V
    return
  Crash:
    aconst_null
    putstatic Main/reserve [B
    dup
    invokestatic Main/where(Ljava/lang/Throwable;)Ljava/lang/String;
    swap
    invokestatic Main/what(Ljava/lang/Throwable;)Ljava/lang/String;
    invokestatic Main/fault(Ljava/lang/String;Ljava/lang/String;)V
    return
  Unwritable:
    ldc "1:1"
    ldc "cannot write the output"
    invokestatic Main/stop(Ljava/lang/String;Ljava/lang/String;)V
    return
    .catch java/io/IOException from Start to Unwritable using Unwritable
    .catch java/lang/Throwable from Start to Crash using Crash
  .end method

  .method static writeTo(Ljava/io/FileDescriptor;)V
    new java/io/BufferedOutputStream
    dup
    new java/io/FileOutputStream
    dup
    aload 0
    invokespecial java/io/FileOutputStream/<init>(Ljava/io/FileDescriptor;)V
    invokespecial java/io/BufferedOutputStream/<init>(Ljava/io/OutputStream;)V
    putstatic Main/output Ljava/io/OutputStream;
    return
  .end method

  ; ---- Endings.

  .method static exit(I)V
    invokestatic Main/flush()V
    iload 0
    invokestatic java/lang/System/exit(I)V
    return
  .end method

  ; It takes a position and what went wrong.
  .method static fault(Ljava/lang/String;Ljava/lang/String;)V
    invokestatic Main/flush()V
    aload 0
    aload 1
    invokestatic Main/stop(Ljava/lang/String;Ljava/lang/String;)V
    return
  .end method

  .method static stop(Ljava/lang/String;Ljava/lang/String;)V
    getstatic java/io/FileDescriptor/err Ljava/io/FileDescriptor;
    invokestatic Main/writeTo(Ljava/io/FileDescriptor;)V
    ldc "{source}"
    invokestatic Main/print(Ljava/lang/String;)V
    ldc ":"
    invokestatic Main/print(Ljava/lang/String;)V
    aload 0
    invokestatic Main/print(Ljava/lang/String;)V
    ldc ": runtime error: "
    invokestatic Main/print(Ljava/lang/String;)V
    aload 1
    invokestatic Main/print(Ljava/lang/String;)V
    ldc "\n"
    invokestatic Main/print(Ljava/lang/String;)V
    ldc 120
    invokestatic Main/exit(I)V
    return
  .end method

  ; The innermost line of the program in an exception's trace. A class file has no columns.
  .method static where(Ljava/lang/Throwable;)Ljava/lang/String;
    aload 0
    invokevirtual java/lang/Throwable/getStackTrace()[Ljava/lang/StackTraceElement;
    astore 0
    ldc -1
    istore 1
  Next:
    iinc 1 1
    iload 1
    aload 0
    arraylength
    if_icmpge Unknown
    aload 0
    iload 1
    aaload
    astore 2
    aload 2
    invokevirtual java/lang/StackTraceElement/getClassName()Ljava/lang/String;
    ldc "Main"
    invokevirtual java/lang/String/startsWith(Ljava/lang/String;)Z
    ifeq Next
    aload 2
    invokevirtual java/lang/StackTraceElement/getLineNumber()I
    ifle Next
    aload 2
    invokevirtual java/lang/StackTraceElement/getLineNumber()I
    invokestatic java/lang/String/valueOf(I)Ljava/lang/String;
    ldc ":1"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    areturn
  Unknown:
    ldc "1:1"
    areturn
  .end method

  ; The JVM also catches what a language leaves unchecked, such as SysY's indexes.
  .method static what(Ljava/lang/Throwable;)Ljava/lang/String;
    aload 0
    instanceof java/lang/StackOverflowError
    ifeq NotStack
    ldc "stack overflow"
    areturn
  NotStack:
    aload 0
    instanceof java/lang/OutOfMemoryError
    ifeq NotMemory
    ldc "out of memory"
    areturn
  NotMemory:
    aload 0
    instanceof java/lang/ArrayIndexOutOfBoundsException
    ifeq Other
    ldc "index out of range"
    areturn
  Other:
    aload 0
    invokevirtual java/lang/Object/toString()Ljava/lang/String;
    areturn
  .end method
