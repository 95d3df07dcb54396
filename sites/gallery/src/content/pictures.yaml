- id: first-light
  title: First light
  image: ../pictures/first-light.jpg
  alt: The sun rises through peach-coloured haze over violet ridges.
- id: still-lake
  title: Still lake
  image: ../pictures/still-lake.jpg
  alt: Blue-green mountains are mirrored in a lake at noon.
- id: dunes
  title: Dunes
  image: ../pictures/dunes.jpg
  alt: Smooth waves of red sand lie under a pale sun.
- id: moonrise
  title: Moonrise
  image: ../pictures/moonrise.jpg
  alt: A full moon and stars hang over black hills and water.
- id: cloud-forest
  title: Cloud forest
  image: ../pictures/cloud-forest.jpg
  alt: Mist fills the valleys between green ridges.
- id: afterglow
  title: Afterglow
  image: ../pictures/afterglow.jpg
  alt: A red sky over purple mountains colours a lake.
