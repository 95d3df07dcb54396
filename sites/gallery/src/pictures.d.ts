declare namespace Kastro {
  interface Collections {
    pictures: { title: string; alt: string; image: Image };
  }
}
