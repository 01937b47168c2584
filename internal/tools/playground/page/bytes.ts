// Base64 and compression, for nano itself, links and downloads.

type Bytes = Uint8Array<ArrayBuffer>;

/** Takes either alphabet. */
export function fromBase64(text: string): Bytes {
  const characters = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** Uses the alphabet that an address can hold. */
export function toBase64(bytes: Bytes): string {
  const characters = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(characters).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Compresses or decompresses, and stops as soon as the result is over a limit. */
export async function transform(bytes: Bytes, how: CompressionStream | DecompressionStream, limit = Infinity): Promise<Bytes> {
  let size = 0;
  const limiter = new TransformStream<Bytes, Bytes>({
    transform(chunk, next) {
      size += chunk.length;
      next.enqueue(chunk);
      if (size > limit) next.terminate();
    },
  });
  const result = new Response(new Blob([bytes]).stream().pipeThrough(how).pipeThrough(limiter));
  return new Uint8Array(await result.arrayBuffer());
}
