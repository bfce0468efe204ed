// Gaussian elimination in registers, a row at a time, on the variables of one pass.

// Each variable as a sum. Bit b of it stands for variable b while that is open, and then for the pivot that closed it.
var<private> images: array<u32, WIDTH>;
var<private> open: u32;

fn resetImages() {
  open = ~0u;
  for (var v = 0u; v < WIDTH; v++) { // expanded
    images[v] = 1u << v;
  }
}

// A row in terms of the open variables and the pivots.
fn imageOf(row: u32) -> u32 {
  var image = 0u;
  for (var v = 0u; v < WIDTH; v++) { // expanded
    image ^= images[v] & spread(row, v);
  }
  return image;
}

// If the row with this image holds an open variable, it is a pivot, and closes the first: that variable is the pivot
// plus the rest of the image. Returns the variable's bit, or 0.
fn closeVariable(image: u32) -> u32 {
  let remainder = image & open;
  let closed = remainder & (0u - remainder);
  for (var v = 0u; v < WIDTH; v++) { // expanded
    images[v] ^= select(0u, image ^ closed, (images[v] & closed) != 0u);
  }
  open ^= closed;
  return closed;
}
