//% for FLOAT in f32; f64
//% for ITEM | MOVE in Point3 | transform_point; Vector3 | transform_vector
//% for MOTION in Motor; Rotation; Translator
//%   cga: Similarity; Dilator
impl Transform<ITEM<FLOAT>> for MOTION<FLOAT> {
    type Output = ITEM<FLOAT>;

    #[inline]
    fn transform(self, item: ITEM<FLOAT>) -> ITEM<FLOAT> {
        self.MOVE(item.into()).into()
    }
}

impl Geometric<ITEM<FLOAT>> for MOTION<FLOAT> {
    type Output = ITEM<FLOAT>;

    #[inline]
    fn geometric(self, item: ITEM<FLOAT>) -> ITEM<FLOAT> {
        self.transform(item)
    }
}

//% end
//% end
impl Xyz<FLOAT> for Point3<FLOAT> {
    #[inline]
    fn apply(motion: impl Motion<FLOAT>, items: Option<&[Self]>, out: &mut [Self]) -> Result<(), Error> {
        map_rows(by_matrix(), motion, items, out)
    }
}

impl Xyz<FLOAT> for Vector3<FLOAT> {
    #[inline]
    fn apply(motion: impl Motion<FLOAT>, items: Option<&[Self]>, out: &mut [Self]) -> Result<(), Error> {
        map_rows(by_matrix(), Linear(motion), items, out)
    }
}

//% end
