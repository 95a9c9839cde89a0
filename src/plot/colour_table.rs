//! Reduces pictures to the few colours that an indexed image can hold.

/// Colours are first told apart by five bits of each channel.
const SHADES: usize = 1 << 15;

fn shade(pixel: &[u8]) -> usize {
    pixel[..3]
        .iter()
        .fold(0, |shade, &channel| shade << 5 | usize::from(channel >> 3))
}

fn squared_distance(a: [u8; 3], b: [u8; 3]) -> u64 {
    (0..3)
        .map(|side| u64::from(a[side].abs_diff(b[side])).pow(2))
        .sum()
}

/// At most 255 colours, which leaves an index for transparency.
pub struct ColourTable {
    /// Red, green and blue of each.
    pub colours: Vec<[u8; 3]>,
    nearest: Vec<u8>,
}

impl ColourTable {
    /// For pixels of four bytes. Each next colour is the one whose absence would show most.
    pub fn of<'a>(pixels: impl Iterator<Item = &'a [u8]>) -> Self {
        // The middle of each shade counts once, so that a shade that is not seen has a colour too.
        let middle = |shade: usize| [10, 5, 0].map(|shift| ((shade >> shift & 31) << 3 | 4) as u64);
        let mut uses: Vec<_> = (0..SHADES).map(|shade| (1, middle(shade))).collect();
        for pixel in pixels {
            let (count, sums) = &mut uses[shade(pixel)];
            *count += 1;
            sums.iter_mut()
                .zip(pixel)
                .for_each(|(sum, &channel)| *sum += u64::from(channel));
        }
        let means: Vec<_> = uses
            .iter()
            .map(|(count, sums)| sums.map(|sum| ((sum + count / 2) / count) as u8))
            .collect();
        let mut errors = vec![1 << 20; SHADES];
        let mut palette = Self {
            colours: Vec::new(),
            nearest: vec![0; SHADES],
        };
        for index in 0..u8::MAX {
            let worst = (0..SHADES).max_by_key(|&shade| (uses[shade].0 - 1) * errors[shade]);
            let colour = means[worst.unwrap_or(0)];
            palette.colours.push(colour);
            for ((error, nearest), &mean) in errors.iter_mut().zip(&mut palette.nearest).zip(&means)
            {
                let distance = squared_distance(mean, colour);
                if distance < *error {
                    (*error, *nearest) = (distance, index);
                }
            }
        }
        palette
    }

    /// The place in `colours` of the one that is nearest to a pixel.
    pub fn index_of(&self, pixel: &[u8]) -> u8 {
        self.nearest[shade(pixel)]
    }
}
